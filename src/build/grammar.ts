/** Writes the VS Code extension's grammar from the table of tags. */
import { mkdirSync, writeFileSync } from "node:fs";
import { PACKAGE_ROOT } from "../model/paths.js";
import { TAGS } from "../model/tags.js";

/** A rule that is left open must not colour what follows the comment. */
const COMMENT_END = "(?=\\*/)";
const TAG = `(?<=^|[\\s*),;])@(?:${Object.keys(TAGS).join("|")})\\b`;
const VALUES = { include: "#values" };

const string = (quote: string) => ({
  name: "string.quoted.boring-uri",
  begin: quote,
  end: `${quote}|$|${COMMENT_END}`,
  patterns: [
    { name: "constant.character.escape.boring-uri", match: "\\\\(?!\\*/)." },
    {
      name: "variable.parameter.boring-uri",
      match: "\\{(?:\\.\\.\\.)?[[:alpha:]_$][\\w$.-]*\\??\\}",
    },
  ],
});

const grammar = {
  scopeName: "boring-uri.tags",
  injectionSelector: "L:comment.block.documentation -meta.tag.boring-uri",
  patterns: [
    { match: `\`(?:(?!\\*/)[^\`])*\`` },
    {
      name: "meta.tag.boring-uri",
      begin: `(${TAG})\\(`,
      beginCaptures: { 1: { name: "entity.name.function.decorator.boring-uri" } },
      end: `\\)|${COMMENT_END}`,
      patterns: [VALUES],
    },
    { name: "entity.name.function.decorator.boring-uri", match: TAG },
  ],
  repository: {
    values: {
      patterns: [
        string('"'),
        string("'"),
        { begin: "\\(", end: `\\)|${COMMENT_END}`, patterns: [VALUES] },
        { name: "constant.language.boring-uri", match: "\\b(?:true|false)\\b" },
        { name: "constant.numeric.boring-uri", match: "-?\\b\\d[\\w.]*" },
        { name: "entity.other.attribute-name.boring-uri", match: "\\w+(?=\\s*[=:])" },
        { name: "variable.other.constant.boring-uri", match: "[\\w$]+" },
      ],
    },
  },
};

const folder = `${PACKAGE_ROOT}/src/vscode/dist`;
mkdirSync(folder, { recursive: true });
writeFileSync(`${folder}/tags.tmLanguage.json`, JSON.stringify(grammar));
