/** The peer of a warm pass: reads and hashes every source. */
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";

function hashFolder(folder, hashes) {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = `${folder}/${entry.name}`;
    if (entry.isDirectory()) hashFolder(path, hashes);
    else hashes.push(createHash("sha256").update(readFileSync(path)).digest("hex"));
  }
  return hashes;
}

console.log(hashFolder("src", []).length);
