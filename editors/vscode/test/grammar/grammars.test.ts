/** Holds the three grammars to the compiler's parser. It needs `tree-sitter` and `domc` on PATH. */

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, before, test } from "node:test";
import * as oniguruma from "vscode-oniguruma";
import * as textmate from "vscode-textmate";
import { REPOSITORY } from "../../scripts/bundle";

const scratch = mkdtempSync(join(tmpdir(), "domc-grammar-"));
const library = join(scratch, "domain.so");
const cwd = join(REPOSITORY, "grammar", "tree-sitter");
const parser = ["--lib-path", library, "--lang-name", "domain"];
const read = (path: string) => readFileSync(join(REPOSITORY, path), "utf8");

const ACCEPTED = "grammar/corpus/accepted.domain";
const FILES = ["samples", "tests/cases", "grammar/corpus"].flatMap((folder) =>
  readdirSync(join(REPOSITORY, folder))
    .filter((name) => name.endsWith(".domain"))
    .map((name) => `${folder}/${name}`),
);

/** The TextMate scope that goes with each tree-sitter capture. */
const SCOPES: Record<string, string> = {
  comment: "comment.line.number-sign",
  string: "string.quoted.double",
  "constant.numeric": "constant.numeric",
  variable: "variable.other",
  "variable.parameter": "variable.parameter",
  type: "entity.name.type",
  function: "entity.name.function",
  "function.builtin": "support.function",
  keyword: "keyword.control",
  operator: "keyword.operator",
  "punctuation.bracket": "punctuation",
  "punctuation.delimiter": "punctuation",
};

before(() => {
  execFileSync("tree-sitter", ["generate", "--abi", "14"], { cwd });
  execFileSync("tree-sitter", ["build", "--output", library], { cwd });
});

after(() => {
  rmSync(scratch, { recursive: true });
});

/** The exit codes of tree-sitter and of domc, whose formatter fails on syntax errors alone. */
function verdicts(text: string): (number | null)[] {
  const file = join(scratch, "case.domain");
  writeFileSync(file, text);
  return [
    spawnSync("tree-sitter", ["parse", ...parser, file], { cwd }).status,
    spawnSync("domc", ["fmt", file]).status,
  ];
}

/** Each token of a file as `line text scope`, by tree-sitter. */
function captures(path: string): string[] {
  const args = ["query", ...parser, "--captures", "queries/highlights.scm", join(REPOSITORY, path)];
  const output = execFileSync("tree-sitter", args, { cwd, encoding: "utf8", stdio: "pipe" });
  const found = [
    ...output.matchAll(
      /pattern: +(\d+), capture: \d+ - (\S+), start: \((\d+), (\d+)\).*?text: `(.*)`$/gm,
    ),
  ]
    .map(([, pattern, capture = "", line, column, text = ""]) => ({
      pattern: Number(pattern),
      capture,
      line: Number(line),
      column: Number(column),
      text,
    }))
    .sort((a, b) => a.line - b.line || a.column - b.column || a.pattern - b.pattern);
  const lastAtEachPlace = new Map(found.map((token) => [`${token.line}:${token.column}`, token]));
  return [...lastAtEachPlace.values()].map(
    ({ line, text, capture }) => `${line} ${text} ${SCOPES[capture] ?? capture}.domain`,
  );
}

/** The same, by TextMate. */
function scopes(grammar: textmate.IGrammar, path: string): string[] {
  let state = textmate.INITIAL;
  return read(path)
    .split("\n")
    .flatMap((source, line) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(source, state);
      state = ruleStack;
      return tokens
        .map((token) => ({
          text: source.slice(token.startIndex, token.endIndex),
          scope: token.scopes.at(-1) ?? "",
        }))
        .filter(({ text }) => text.trim() !== "")
        .map(({ text, scope }) => `${line} ${text} ${scope}`);
    });
}

async function loadTextMate(): Promise<textmate.IGrammar> {
  await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));
  const registry = new textmate.Registry({
    onigLib: Promise.resolve(oniguruma),
    loadGrammar: () =>
      Promise.resolve(textmate.parseRawGrammar(read("grammar/domain.tmLanguage.json"), ".json")),
  });
  return (await registry.loadGrammar("source.domain")) ?? assert.fail("no TextMate grammar");
}

test("tree-sitter and domc accept the samples, the cases and the corpus", () => {
  for (const path of FILES) assert.deepEqual(verdicts(read(path)), [0, 0], path);
  assert.deepEqual(verdicts(read(ACCEPTED).replaceAll("\n", "\r\n").trimEnd()), [0, 0], "CRLF");
});

test("tree-sitter and domc reject the same statements", () => {
  for (const line of read("grammar/corpus/rejected.txt").trimEnd().split("\n")) {
    assert.deepEqual(verdicts(`${line}\n`), [1, 1], line);
  }
});

test("TextMate colours every token as tree-sitter does", async () => {
  const grammar = await loadTextMate();
  for (const path of FILES) assert.deepEqual(scopes(grammar, path), captures(path), path);
});

test("the EBNF and the corpus have exactly the parser's keywords", () => {
  const words = (text: string, pattern: RegExp) =>
    new Set([...text.matchAll(pattern)].map(([, word]) => word?.toLowerCase()));
  const [table] =
    /^keywords! \{[^}]*\}/m.exec(read("crates/syntax/src/token.rs")) ??
    assert.fail("no keyword table");
  const quoted = /"([a-z_]{2,})"/g;
  const options = words(read("crates/syntax/src/map_option.rs"), /^ {4}[A-Z]\w+ "(\w+)"/gm);
  const keywords = new Set([...words(table, quoted), ...options]);
  const corpus = FILES.filter((path) => path.startsWith("grammar/"))
    .flatMap(captures)
    .join("\n");
  assert.deepEqual(words(read("grammar/domain.ebnf"), quoted), keywords);
  assert.deepEqual(
    words(corpus.replaceAll("-", "_"), / (\w+) (?:keyword\.control|support\.function)/g),
    keywords,
  );
});
