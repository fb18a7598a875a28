/** Headless Neovim, set up with the lines that the docs give. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { COMMAND } from "../support/command.js";
import { factory, project, REPOSITORY } from "../support/scratch.js";
import { succeed } from "../support/succeed.js";

const [, setup] = /^```lua\n(.*?)^```/ms.exec(readFileSync(`${REPOSITORY}/docs/editor.md`, "utf8"));
const source = (path) =>
  factory(path, "id: number").replace("  /** @UriB", "  /* é😀 */ /** @UriB");

const steps = `
vim.cmd("filetype on")
vim.cmd("edit links.ts")
local function await(count)
  assert(vim.wait(60000, function() return #vim.diagnostic.get(0) == count end, 10), "no diagnostics")
end
await(1)
local found = vim.diagnostic.get(0)[1]
io.stdout:write(found.code, " ", vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col))
vim.api.nvim_win_set_cursor(0, { found.lnum + 1, found.col })
vim.ui.select = function(choices, _, choose) choose(choices[1]) end
vim.lsp.buf.code_action()
await(0)
vim.cmd("wq")
`;

test("Neovim gets a diagnostic, and applies its fix", () => {
  const scratch = project({ "links.ts": source("/user/:id"), "init.lua": setup + steps });
  scratch.link("node_modules/.bin/boring-uri", COMMAND);
  const commands = ["-c", "luafile init.lua", "-c", "cquit"];
  const output = succeed(
    scratch.root,
    "nvim",
    "--headless",
    "-u",
    "NONE",
    "-i",
    "NONE",
    "-n",
    ...commands,
  );
  expect([output, scratch.read("links.ts")]).toEqual(["BU2019 :id", source("/user/{id}")]);
});
