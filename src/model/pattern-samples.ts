/** Texts that a regular expression may match: a plain one, and then one for each choice that it offers. */
import { createRequire } from "node:module";
import type { AST, RegExpParser } from "@eslint-community/regexpp";

const MAX_TEXTS = 512;
const MAX_REPEATS = 300;
const ASCII = Array.from({ length: 95 }, (_, code) => String.fromCharCode(32 + code));
/** Those that a class is asked about, the least conspicuous first. */
const CHARACTERS = [...new Set([..."a1A", ...ASCII, ..."éΩж東٣😀\t\n"])];

/** The first of each, and then each other with the first of the rest. */
function sequence(choices: string[][]): string[] {
  const firsts = choices.map(([first = ""]) => first);
  const varied = choices.flatMap((texts, at) =>
    texts.slice(1).map((text) => firsts.with(at, text).join("")),
  );
  return [firsts.join(""), ...varied].slice(0, MAX_TEXTS);
}

function textsOf(node: AST.Node): string[] {
  switch (node.type) {
    case "Pattern":
    case "Group":
    case "CapturingGroup":
      return node.alternatives.flatMap(textsOf);
    case "Alternative":
      return sequence(node.elements.map(textsOf));
    case "Character":
      return [String.fromCodePoint(node.value)];
    case "CharacterClass":
    case "CharacterSet": {
      const own = node.type === "CharacterClass" ? node.elements : [];
      const ends = own.flatMap((each) =>
        each.type === "CharacterClassRange" ? [each.min, each.max] : each,
      );
      const named = ends.flatMap((each) => (each.type === "Character" ? textsOf(each) : []));
      const whole = new RegExp(`^${node.raw}$`, "u");
      return [...new Set([...CHARACTERS, ...named])].filter((character) => whole.test(character));
    }
    case "Quantifier": {
      const [first = "", ...others] = textsOf(node.element);
      const usual = Math.min(Math.max(node.min, 1), node.max);
      const most = Math.min(
        node.max,
        Math.max(node.min, Math.floor(MAX_REPEATS / (first.length || 1))),
      );
      const counts = [usual, node.min, Math.min(usual + 1, node.max), most];
      const repeated = (count: number) => first.repeat(Math.max(0, Math.min(count, 4097)));
      return [
        ...new Set([...counts.map(repeated), ...others.map((text) => repeated(usual - 1) + text)]),
      ];
    }
    default:
      return [""];
  }
}

/** Assertions and back references count for nothing, so each text must still be tried. */
export function patternTexts(pattern: string): string[] {
  const Parser: typeof RegExpParser = createRequire(import.meta.url)(
    "@eslint-community/regexpp",
  ).RegExpParser;
  const tree = new Parser().parsePattern(pattern, 0, pattern.length, { unicode: true });
  return [...new Set(textsOf(tree))].slice(0, MAX_TEXTS);
}
