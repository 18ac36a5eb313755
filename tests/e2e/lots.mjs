// What the tests of the lot commands share.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { join } from "node:path";
import { BUILD, scratchFile } from "./support.mjs";

export const serial = (n) => `U${String(n).padStart(3, "0")}`;

/** A findings file of `count` units, clean but for `rows`, which are keyed by unit number. */
export function findings(count, rows = {}) {
  const lines = Array.from(
    { length: count },
    (_, i) => `${serial(i + 1)},${rows[i + 1] ?? "none"}`,
  );
  return scratchFile("findings.csv", `serial,kind,length_mm\n${lines.join("\n")}\n`);
}

/** Starts panelctl for as long as the test `t` runs. `ended` resolves to its exit code. */
export function startPanelctl(t, ...args) {
  const child = spawn(join(BUILD, "panelctl"), args);
  const run = { child, stdout: "", stderr: "", ended: once(child, "close").then(([code]) => code) };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].on("data", (chunk) => {
      run[stream] += chunk;
    });
  }
  t.after(() => child.kill("SIGKILL"));
  return run;
}

/** Stands before a station, and lets `reply(response, text, path)` send each of its answers on. */
export async function startProxy(t, station, reply) {
  const server = createServer(async (request, response) => {
    const chunks = [];
    for await (const chunk of request) chunks.push(chunk);
    const answer = await fetch(station.url + request.url, {
      method: request.method,
      headers: { "Content-Type": "application/json" },
      body: chunks.length ? Buffer.concat(chunks) : undefined,
    }).catch(() => null);
    if (!answer) return response.destroy();
    response.statusCode = answer.status;
    if (answer.headers.has("Content-Disposition"))
      response.setHeader("Content-Disposition", answer.headers.get("Content-Disposition"));
    reply(response, await answer.text(), request.url);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => {
    server.close();
    server.closeAllConnections();
  });
  return `http://127.0.0.1:${server.address().port}`;
}
