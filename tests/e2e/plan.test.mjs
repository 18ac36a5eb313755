import assert from "node:assert/strict";
import test from "node:test";
import { panelctl } from "./support.mjs";

const plan = (flags) => panelctl("plan", ...flags.split(" "));

for (const [flags, expected] of [
  ["--lot-size 1000 --aql 0.65", "J 80 1/2"],
  ["--lot-size 1000 --aql 1,5", "J 80 3/4"],
  ["--lot-size 400 --aql 0.65", "H 80 1/2"], // an arrow changes the size, not the letter
  ["--lot-size 10 --aql 0.65", "B 10 0/1"], // the whole lot
  ["--lot-size 1000 --aql 2.5 --level s-4", "F 20 1/2"],
  ["--lot-size 1000 --aql 1.5 --severity tightened", "J 80 2/3"],
  ["--lot-size 1000 --aql 1.5 --severity reduced", "J 32 1/4"],
  ["--lot-size 1000 --aql 1.5 --severity reduced --standard iso2859-1", "J 32 2/3"],
]) {
  test(`plan ${flags} is ${expected}`, () => {
    const { status, json } = plan(`${flags} --json`);
    const [{ code_letter, sample_size, accept, reject }] = json;
    assert.equal(status, 0);
    assert.equal(`${code_letter} ${sample_size} ${accept}/${reject}`, expected);
  });
}

test("a plan for people explains the gap of a reduced one", () => {
  const { stdout } = plan("--lot-size 1000 --aql 1.5 --severity reduced");
  assert.match(stdout, /Sample size +32\n.*1 or fewer\n.*4 or more\n.*normal inspection resumes/);
});

test("bad usage exits 2 and names the flag", () => {
  for (const [flags, message] of [
    ["--lot-size 1000 --aql 0.6", /--aql: .*nearest are 0\.4 and 0\.65/],
    ["--lot-size 0 --aql 0.65", /--lot-size/],
    ["--lot-size 1000 --aql 0.65 --level IV", /--level.*III/],
    ["--lot-size 1000", /--aql/],
  ]) {
    const { status, stdout, stderr } = plan(flags);
    assert.deepEqual([status, stdout], [2, ""], flags);
    assert.match(stderr, message);
  }
});
