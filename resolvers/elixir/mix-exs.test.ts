import { expect, test } from "bun:test";
import { contextOf, testRobustness } from "../../fixtures/format-checks.ts";
import { mixExs } from "./mix-exs.ts";

const parse = (text, files) => mixExs.parse(text, contextOf(files));
const SAMPLE = `defmodule Sky.MixProject do
  @moduledoc """
  Don't use {:prose, "~> 1.0"}
  """
  @kite "1.2.0"
  def project do
    [app: :sky, deps: deps() ++ Shared.deps(), dialyzer: [plt_file: {:no_warn, "1.0.plt"}], skip: ~r/[(]"/]
  end

  defp deps do
    [
      {:kite, @kite},
      {:tail, "~> 2.0", hex: :tail_fin, only: [:dev, :prod]},
      {:probe, ">= 0.0.0", [only: ~w(dev test)a]},
      {:secret, "~> 0.1", organization: "acme", only: :test},
      {:mine, in_umbrella: true},
      {other(), "~> 1.0"},
      spar(System.get_env("SPAR"))
    ]
  end

  defp spar(nil), do: {:spar, github: "acme/spar"}
  defp spar(path), do: {:ok, path}
  defp unused, do: [{:stale, "~> 1.0"}]
end
`;

test("reads what deps leads to, and warns of what is computed", () => {
  const { dependencies, warnings, localNames } = parse(SAMPLE);
  expect(dependencies.map(({ name, version, dev, line, source }) => [name, version, dev, line, source?.url])).toEqual([
    ["kite", "1.2.0", false, 12, undefined],
    ["tail_fin", null, false, 13, undefined],
    ["probe", null, true, 14, undefined],
    ["secret", null, true, 15, "hexpm:acme"],
    ["spar", null, false, 22, "https://github.com/acme/spar"],
  ]);
  expect([localNames, warnings.map(({ line }) => line)]).toEqual([["sky"], [7, 17]]);
});

test.each([
  'def project, do: [deps: [{:kite, "~> 1.0"}]]',
  '@all [{:kite, "~> 1.0"}]\ndef project, do: [deps: @all]',
  "def project do\n [app: :sky,\n deps: deps]\nend\ndefp deps do\n [{ :kite, version() }]\nend",
])("reads %j", (text) => {
  expect(parse(text).dependencies).toMatchObject([{ name: "kite", version: null }]);
});

test("an umbrella's applications are members", () => {
  expect(parse('def project, do: [apps_path: "apps"]').members).toEqual(["apps/*"]);
});

test("a module without its end is truncated", () => {
  expect(() => parse(SAMPLE.slice(0, -4))).toThrow("truncated");
});

testRobustness(mixExs, SAMPLE);

test.each(['[kite: "~> 1.0", tail: [github: "acme/tail"]]', '[pick(:kite, "~> 1.0"), {:tail, ">= 1"}]'])(
  "reads %s",
  (list) => {
    const { dependencies } = mixExs.parse(`defmodule A do\n  defp deps, do: ${list}\nend`);
    expect(dependencies.map(({ name }) => name)).toEqual(["kite", "tail"]);
  },
);

test("a local checkout on one side of a condition does not make a package the project's own", () => {
  const text = 'defp deps, do: [if(p, do: {:kite, path: p}, else: {:kite, "~> 1.0"}), {:own, path: "own"}]';
  expect(mixExs.parse(text)).toMatchObject({ dependencies: [{ name: "kite" }], links: [{ name: "own" }] });
});
