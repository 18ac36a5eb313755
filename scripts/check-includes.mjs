// Holds the C code's includes to the table under "Layout" in docs/architecture.md.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

// What a folder marked "no I/O" must do without.
const IO_HEADER =
  /^(unistd|fcntl|dirent|poll|time|signal|sys\/(?!param)|base\/(clock|csv|decode|draft|file|log|process))/;
const IO_CALL = /\b(fopen|f?printf|f?puts|fgets|fread|fwrite|getenv|system|rand|arc4random\w*)\(/;

/** Top first. The folders of one row share a rank. */
function readLayers() {
  const layout = readFileSync("docs/architecture.md", "utf8").split("\n## Layout\n")[1];
  const rows = layout.split("\n## ")[0].match(/^\| `.*/gm);

  return rows.flatMap((row, rank) =>
    [...row.split("|")[1].matchAll(/`(.+?)`/g)].map(([, folder]) => ({
      folder,
      rank,
      isPure: row.includes("no I/O"),
    })),
  );
}

function sourcesIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    return entry.isDirectory() ? sourcesIn(path) : /\.[ch]$/.test(path) ? [path] : [];
  });
}

const layers = readLayers();
const layerOf = (path) => layers.find(({ folder }) => path.startsWith(`${folder}/`));
const uses = new Map(); // folder -> the other folders that it includes from
const problems = [];

function leadsTo(from, goal) {
  return from === goal || [...(uses.get(from) ?? [])].some((next) => leadsTo(next, goal));
}

/** Why the file may not include this header of the project's, or else nothing. */
function objection(path, header) {
  const target = existsSync(header) ? header : `daemon/${header}`;
  const [from, to] = [dirname(path), dirname(target)];
  const [own, other] = [layerOf(path), layerOf(target)];

  if (!other || !existsSync(target)) return "is in no layer; name it with its folder";
  if (other !== own && other.rank <= own.rank) return `is not below ${own.folder}`;
  if (from === to) return undefined;
  if (leadsTo(to, from)) return `closes a cycle, since ${to} depends on ${from}`;
  uses.set(from, (uses.get(from) ?? new Set()).add(to));
}

function checkLine(path, line, place) {
  const [, quote, header = ""] = line.match(/^#include (["<])(.+?)[">]/) ?? [];
  const why = quote === '"' && objection(path, header);

  if (why) problems.push(`${place}: ${header} ${why}`);
  if (layerOf(path).isPure && (IO_HEADER.test(header) || IO_CALL.test(line)))
    problems.push(`${place}: ${layerOf(path).folder} does no I/O`);
}

for (const path of ["daemon", "db", "patterns"].flatMap(sourcesIn)) {
  const lines = readFileSync(path, "utf8").split("\n");

  if (!layerOf(path)) problems.push(`${path}: its folder is not in docs/architecture.md`);
  else for (const [index, line] of lines.entries()) checkLine(path, line, `${path}:${index + 1}`);
}
for (const problem of problems) console.error(problem);
process.exitCode = problems.length ? 1 : 0;
