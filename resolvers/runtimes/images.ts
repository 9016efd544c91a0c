// What a container image's name and tag say about the runtime and the distribution in it.
import type { Runtime } from "./contract.ts";
import { leadingVersion, nodeCycleNamed, quoted, type Reading } from "./readings.ts";

const SAME_NAME =
  `almalinux caddy centos composer consul debian drupal elasticsearch elixir erlang fedora gradle haproxy
  influxdb julia kibana logstash mariadb memcached mongodb mysql neo4j nginx perl php postgresql python rabbitmq redis
  ruby rust sapmachine solr tomcat traefik ubuntu varnish wordpress zookeeper eclipse-temurin go`.split(/\s+/);

/** By the image's path on Docker Hub, without `library/`. */
export const IMAGE_PRODUCTS = new Map([
  ...SAME_NAME.map((name) => [name, name] as const),
  ...Object.entries({
    alpine: "alpine-linux",
    "apache/kafka": "apache-kafka",
    "docker.elastic.co/elasticsearch/elasticsearch": "elasticsearch",
    "docker.elastic.co/kibana/kibana": "kibana",
    "docker.elastic.co/logstash/logstash": "logstash",
    "grafana/grafana": "grafana",
    "mcr.microsoft.com/mssql/server": "mssqlserver",
    "mysql/mysql-server": "mysql",
    "opensearchproject/opensearch": "opensearch",
    "postgis/postgis": "postgresql",
    "prom/prometheus": "prometheus",
    "quay.io/keycloak/keycloak": "keycloak",
    amazoncorretto: "amazon-corretto",
    amazonlinux: "amazon-linux",
    "azul/zulu-openjdk": "azul-zulu",
    cassandra: "apache-cassandra",
    couchdb: "apache-couchdb",
    "denoland/deno": "deno",
    golang: "go",
    haskell: "ghc",
    httpd: "apache-http-server",
    "ibm-semeru-runtimes": "ibm-semeru-runtime",
    jetty: "eclipse-jetty",
    maven: "apache-maven",
    mongo: "mongodb",
    "nginxinc/nginx-unprivileged": "nginx",
    node: "nodejs",
    openjdk: "openjdk-builds-from-oracle",
    oraclelinux: "oracle-linux",
    "oven/bun": "bun",
    postgres: "postgresql",
    rockylinux: "rocky-linux",
    "rockylinux/rockylinux": "rocky-linux",
    "valkey/valkey": "valkey",
  }),
]);

const CODENAMES = {
  debian: { wheezy: "7", jessie: "8", stretch: "9", buster: "10", bullseye: "11", bookworm: "12", trixie: "13" },
  ubuntu: { trusty: "14.04", xenial: "16.04", bionic: "18.04", focal: "20.04", jammy: "22.04", noble: "24.04" },
};
const DISTRIBUTIONS = new Map(
  Object.entries(CODENAMES).flatMap(([product, names]) =>
    Object.entries(names).map(([codename, version]) => [codename, { product, version }] as const),
  ),
);
const SQL_SERVER_CYCLES = new Map(Object.entries({ 2017: "14.0", 2019: "15.0", 2022: "16.0", 2025: "17.0" }));
const FLOATING_RELEASE = /^(latest|rolling|devel|(old)*stable|testing|unstable|sid|experimental|rc)$/;

/** Docker Hub under its own names, and the mirrors of its official images. */
const HUB =
  /^(?:(?:(?:index\.|registry-1\.)?docker\.io|registry\.hub\.docker\.com|mirror\.gcr\.io)\/)?(?:(?:.*\/)?library\/)?/;
/** Publishers whose images carry the official names and versions. */
const REPACKAGED = /^(?:bitnami|cimg|circleci|amd64|arm64v8|arm32v[67]|i386|public\.ecr\.aws\/(?:lts|ubuntu))\//;

/** Microsoft's images for development containers. The tag may begin with the image's own version, as `1-3.12` does. */
const DEVELOPMENT_IMAGE = /^mcr\.microsoft\.com\/(?:vscode\/)?devcontainers\/(?:javascript-|typescript-)?/;

function productOf(path: string) {
  if (DEVELOPMENT_IMAGE.test(path)) {
    const name = path.replace(DEVELOPMENT_IMAGE, "");
    return name === "java" ? "microsoft-build-of-openjdk" : name === "dotnet" ? name : IMAGE_PRODUCTS.get(name);
  }
  if (/^mcr\.microsoft\.com\/dotnet\/framework\/(sdk|aspnet|runtime|wcf)$/.test(path)) return "dotnetfx";
  if (/^mcr\.microsoft\.com\/dotnet\/(core\/)?(sdk|aspnet|runtime|runtime-deps)$/.test(path)) return "dotnet";
  return IMAGE_PRODUCTS.get(path.replace(HUB, "").replace(REPACKAGED, ""));
}

/** The distribution that a word of a tag names: `bookworm`, `alpine3.19`, `debian12`. */
function distributionIn(word: string): Runtime | undefined {
  const [, name, version] = /^(alpine|debian|ubuntu)(\d[\d.]*)$/.exec(word) ?? [];
  return name && version ? { product: IMAGE_PRODUCTS.get(name)!, version } : DISTRIBUTIONS.get(word);
}

function versionIn(product: string, word: string) {
  if (product === "mssqlserver") return SQL_SERVER_CYCLES.get(word);
  // The later cycles of these majors were rapid releases, of which there are no official images.
  if (product === "mongodb" && /^[567]$/.test(word)) return `${word}.0`;
  if (product === "nodejs") return nodeCycleNamed(word) ?? leadingVersion(word);
  if (!Object.hasOwn(CODENAMES, product) || /^\d/.test(word)) return leadingVersion(word);
  // endoflife.date knows the code names that our table lacks.
  return DISTRIBUTIONS.get(word)?.version ?? (/^[a-z]+$/.test(word) && !FLOATING_RELEASE.test(word) ? word : undefined);
}

function readDevelopmentImage(product: string | undefined, tag: string): Runtime[] {
  const words = tag.replace(/\b(alpine|debian|ubuntu)-(?=\d)/, "$1").split("-");
  const numbers = words.filter((word) => /^\d/.test(word));
  // Alone, a low number with no dot is the image's version, and not the language's.
  const version = numbers[1] ?? numbers.find((word) => !/^[0-5]$|^\d\.\d+\.\d+$|^0\./.test(word));
  return [
    ...(product && version ? [{ product, version }] : []),
    ...words.flatMap((word) => distributionIn(word) ?? []),
  ];
}

export const isKnownImage = (path: string) => !!productOf(path.toLowerCase());

/** An image that is not in our tables, as a private one never is, pins nothing. */
export function readImage(reference: string): Reading {
  const [named = "", digest] = reference.toLowerCase().split("@");
  const colon = named.indexOf(":", named.lastIndexOf("/") + 1);
  const [path, tag] = colon < 0 ? [named, ""] : [named.slice(0, colon), named.slice(colon + 1)];
  if (path.startsWith("gcr.io/distroless/")) {
    const node = /\/nodejs(\d+)/.exec(path)?.[1];
    const base = distributionIn(path.split("-").at(-1)!);
    return [...(node ? [{ product: "nodejs", version: node }] : []), ...(base ? [base] : [])];
  }
  if (DEVELOPMENT_IMAGE.test(path)) return readDevelopmentImage(productOf(path), tag);
  const product = productOf(path);
  if (!product) return [];
  if (digest && !tag) return `the image ${quoted(path)} has a digest but no tag`;
  const words = tag.split("-");
  const version = versionIn(product, words[0]!);
  const bases = words.flatMap((word) => distributionIn(word) ?? []).filter((base) => base.product !== product);
  return [...(version ? [{ product, version }] : []), ...bases];
}

/** For a reference that may still hold a variable. */
export function readOpenImage(image: string, variable: string): Reading {
  if (!/[${]/.test(image)) return readImage(image);
  // Where only the variant or the digest is open, as in `node:20-${VARIANT}`, the version still stands.
  const known = /^[^${]*:[^${/]+(?=[-@][${])/.exec(image)?.[0];
  return known ? readImage(known) : `the image ${quoted(image)} depends on ${variable} with no default`;
}
