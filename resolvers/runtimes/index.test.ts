import { expect, test } from "bun:test";
import fc from "fast-check";
import { runtimeFormats } from "./index.ts";

const formatOf = (file) => runtimeFormats.find(({ files }) => files.some((glob) => new Bun.Glob(glob).match(file)));
const project = (body) => `<Project>\n<PropertyGroup>\n${body}\n</PropertyGroup>\n</Project>`;

/** File, text, pins as `line product version`, and what the warnings quote. */
const CASES = [
  [".nvmrc", "v18.17.0\n", ["1 nodejs 18.17.0"]],
  [".nvmrc", "# pinned\nmirror = x\nlts/Hydrogen # until May", ["3 nodejs 18"]],
  [".nvmrc", "lts/*", []],
  [".nvmrc", "lts/unobtainium", [], ["unobtainium"]],
  [".node-version", "22", ["1 nodejs 22"]],
  [
    ".python-version",
    "3.13t\ncpython@3.9.1\nsystem\n3.8.2/envs/web",
    ["1 python 3.13", "2 python 3.9.1", "4 python 3.8.2"],
  ],
  [".python-version", "pypy3.9-7.3.11", [], ["pypy"]],
  [".ruby-version", "ruby-3.2.2@shop", ["1 ruby 3.2.2"]],
  [".ruby-version", "jruby-9.4.0.0", [], ["jruby"]],
  [
    ".tool-versions",
    "golang 1.21.3 1.20 # both\nacme-cli 1.0\nconstructor 1\nelixir 1.15.7-otp-26\njava temurin-jre-17.0.2+8\nnodejs lts",
    ["1 go 1.21.3", "1 go 1.20", "4 elixir 1.15.7", "5 eclipse-temurin 17.0.2"],
  ],
  [".tool-versions", "java 17\nruby ref:abc", [], ["Java vendor", "ref:abc"]],
  ["go.mod", "module a\ngo 1.19\n// toolchain go1.1\ntoolchain go1.22rc1 // ci", ["4 go 1.22"]],
  ["go.mod", "module a\ngo 1.19\ntoolchain default", []],
  [
    "App.csproj",
    project("<TargetFrameworks>net10.0-windows10.0; netcoreapp3.1;net472;netstandard2.0</TargetFrameworks>"),
    ["3 dotnet 10.0", "3 dotnet 3.1", "3 dotnetfx 4.7.2"],
  ],
  [
    "App.fsproj",
    project(`<!-- <TargetFramework>net5.0</TargetFramework> -->\n<Tfm>net8.0</Tfm>
      <TargetFrameworks Condition="'$(A)' > '1'">$(TargetFrameworks);$(Tfm)</TargetFrameworks>`),
    ["5 dotnet 8.0"],
  ],
  ["Old.vbproj", project("<TargetFrameworkVersion>v4.6.1</TargetFrameworkVersion>"), ["3 dotnetfx 4.6.1"]],
  ["Droid.csproj", project("<TargetFrameworkVersion>v13.0</TargetFrameworkVersion>"), []],
  ["Directory.Build.props", project("<TargetFramework>$(Shared)</TargetFramework>"), [], ["$(Shared)"]],
  ["Dockerfile", "FROM node:18-bullseye-slim", ["1 nodejs 18", "1 debian 11"]],
  [
    "Dockerfile",
    "from docker.io/library/python:3.12.1-alpine3.19@sha256:ab",
    ["1 python 3.12.1", "1 alpine-linux 3.19"],
  ],
  ["Dockerfile", "FROM --platform=$BUILDPLATFORM \\\n  # why\n  golang:1.22 AS build", ["1 go 1.22"]],
  ["Dockerfile", "# escape=`\nFROM `\n  ruby:3.1\nWORKDIR C:\\\nFROM php:8.1-fpm", ["2 ruby 3.1", "5 php 8.1"]],
  [
    "Dockerfile",
    'ARG V="20" R\nARG I=node:$V\nFROM ${R:+$R/}${I}\nARG V=4\nFROM node:${V}',
    ["3 nodejs 20", "5 nodejs 20"],
  ],
  [
    "Dockerfile",
    "ARG V\nFROM python:${V:-3.9}\nFROM node:20-${V}\nFROM ruby:3.$V",
    ["2 python 3.9", "3 nodejs 20"],
    ["ruby:3.$V"],
  ],
  ["Dockerfile", "FROM scratch AS node\nFROM node\nFROM postgres:latest\nFROM debian:stable-slim", []],
  [
    "Dockerfile",
    "FROM node:iron\nRUN cat <<-'END'\nFROM node:4\n\tEND\nFROM ubuntu:jammy-20240101",
    ["1 nodejs 20", "5 ubuntu 22.04"],
  ],
  ["Dockerfile.dev", "FROM ubuntu:plucky\nFROM node:lts-bookworm \\\n", ["1 ubuntu plucky", "2 debian 12"]],
  ["Containerfile", "FROM registry.corp.example:5000/node:18\nFROM acme/secret:1-buster\nFROM my-library/node:4", []],
  [
    "Containerfile",
    "FROM public.ecr.aws/docker/library/redis:7\nFROM bitnami/postgresql:14",
    ["1 redis 7", "2 postgresql 14"],
  ],
  ["api.Dockerfile", "FROM mcr.microsoft.com/dotnet/aspnet:8.0-noble", ["1 dotnet 8.0", "1 ubuntu 24.04"]],
  ["Dockerfile", "FROM gcr.io/distroless/nodejs20-debian12:nonroot", ["1 nodejs 20", "1 debian 12"]],
  ["Dockerfile", "FROM node@sha256:ab", [], ["digest"]],
  ["Dockerfile.md", "Write this:\nFROM node:4", [], ["not an ARG"]],
  [
    "Dockerfile",
    "FROM mongo:7\nFROM mongo:8-noble\nFROM mongo:7.0.5",
    ["1 mongodb 7.0", "2 mongodb 8", "2 ubuntu 24.04", "3 mongodb 7.0.5"],
  ],
  [
    "compose.yaml",
    "x-db: &db\n  image: postgres:${PG:-11}-alpine\nservices:\n  a: {image: 'redis:6.2'}\n  b:\n    <<: *db\n  c: {build: ., image: 'node:12'}\n  d:\n    image: acme/app:${TAG}\n  e:\n    image: mysql:${TAG:?}\n  f:\n    image: mcr.microsoft.com/mssql/server:2019-latest\n  g:",
    ["4 redis 6.2", "5 postgresql 11", "13 mssqlserver 15.0"],
    ["mysql:$TAG"],
  ],
  ["docker-compose.yml", "db:\n  image: mysql:5.5", ["2 mysql 5.5"]],
  ["docker-compose.prod.yml", "services: [", [], ["not valid YAML"]],
  [
    "devcontainer.json",
    '{ // tools\n"image": "mcr.microsoft.com/devcontainers/typescript-node:1-18-bullseye",\n"features": {\n"ghcr.io/devcontainers/features/python:1": {"version": "3.8"},\n"ghcr.io/devcontainers/features/go:1": "latest",\n"ghcr.io/devcontainers/features/java:1": {"version": "11", "jdkDistro": "tem"},}}',
    ["2 nodejs 18", "2 debian 11", "4 python 3.8", "6 eclipse-temurin 11"],
  ],
  [".devcontainer.json", '{"image": "mcr.microsoft.com/devcontainers/python:1-bookworm"}', ["1 debian 12"]],
  [".devcontainer.json", '{"image": "mcr.microsoft.com/devcontainers/base:1-ubuntu-20.04"}', ["1 ubuntu 20.04"]],
  ["global.json", '{\n"sdk": {"version": "6.0.100"}}', ["2 dotnet 6.0.100"]],
  ["global.json", '{"sdk": {"version": "6.0.100", "rollForward": "latestMajor"}}', []],
  ["global.json", '{"title": ', []],
  [
    "gradle-wrapper.properties",
    "#distributionUrl=gradle-1.0-bin.zip\ndistributionUrl=https\\://a.example/gradle-6.8.3-all.zip",
    ["2 gradle 6.8.3"],
  ],
  ["gradle-wrapper.properties", "distributionUrl=https://a.example/ours.zip?key=secret", [], ['"ours.zip"']],
];

test.each([
  ["compose.yaml", "db: {image: redis:5}", undefined],
  ["compose.override.yaml", "db: {image: redis:5}", "tooling"],
  ["docker-compose-test.yml", "db: {image: redis:5}", "tooling"],
  ["compose.yaml", "db: {image: redis:5, profiles: [debug]}", "tooling"],
  ["compose.yaml", "db: {image: redis:5, profiles: [dev, prod]}", undefined],
  ["compose.yaml", "test-db: {image: redis:5}", "tooling"],
])("in %s, %s has the role %s", (file, service, role) => {
  const { pins } = formatOf(file).parse(`services:\n  ${service}`, `/home/dev/${file}`);
  expect(pins.map((pin) => pin.role)).toEqual([role]);
});

test.each(CASES.map(([file, text, pins, warned = []]) => [file, text, pins, warned]))(
  "%s: %j",
  (file, text, expected, warned) => {
    const { pins, warnings = [] } = formatOf(file).parse(text);
    expect(pins.map(({ line, product, version }) => `${line} ${product} ${version}`)).toEqual(expected);
    expect(warnings.map(({ message }) => message.toLowerCase())).toEqual(
      warned.map((words) => expect.stringContaining(words.toLowerCase())),
    );
  },
);

test("arguments that multiply each other stay small", () => {
  const doubling = Array.from({ length: 60 }, (_, i) => `ARG A${i + 1}=$A${i}$A${i}`);
  expect(formatOf("Dockerfile").parse(["ARG A0=x", ...doubling, "FROM $A60"].join("\n"))).toEqual({ pins: [] });
});

test("odd text never throws, and never names the product", () => {
  const scrap = fc.oneof(fc.constantFrom(..."\"'`\\${}<>:@#\n", "<!--", "<<A", "__proto__", "\uD800"), fc.string());
  const survives = ([file, text], at, cut, inserted, times) => {
    const { pins } = formatOf(file).parse(text.slice(0, at) + inserted.repeat(times) + text.slice(at + cut));
    for (const { product, version } of pins) expect(`${product} ${version}`).toMatch(/^[a-z-]+ [a-z\d.]+$/);
  };
  const property = fc.property(
    fc.constantFrom(...CASES),
    fc.nat(80),
    fc.nat(8),
    scrap,
    fc.constantFrom(1, 3000),
    survives,
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});
