// A PostgreSQL of the test's own: Debian's programs, a temporary folder, loopback, and passwords.
import assert from "node:assert/strict";
import { execFile, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { chownSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { until } from "../e2e/support.mjs";

const VERSIONS = "/usr/lib/postgresql";
const NOBODY = 65534;
export const OWNER = "owner";

/** PostgreSQL refuses to run as root. */
const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
const env = { PATH: process.env.PATH, LC_ALL: "C.UTF-8" };

const program = (name) => join(VERSIONS, `${Math.max(...readdirSync(VERSIONS))}`, "bin", name);

export const passwordOf = (role) => `s3cret-of-${Buffer.from(role).toString("hex")}`;

/** Below the ports that the kernel hands out, so that nothing takes it while the server is down. */
async function freePort() {
  for (;;) {
    const port = 10_000 + Math.floor(Math.random() * 20_000);
    const probe = createServer().listen(port, "127.0.0.1");
    const isFree = await once(probe, "listening").catch(() => false);
    if (isFree) return new Promise((resolve) => probe.close(() => resolve(port)));
  }
}

function initialise(folder) {
  const passwordFile = join(folder, "password");
  writeFileSync(passwordFile, passwordOf("postgres"), { mode: 0o644 });
  if (user.uid) chownSync(folder, user.uid, user.gid);
  const args = ["-D", "data", "-U", "postgres", "-A", "scram-sha-256", "--pwfile", passwordFile];
  execFileSync(program("initdb"), [...args, "--no-sync"], { ...user, cwd: folder, env });
}

/** Each of the server's processes leads a session of its own, so no one signal reaches them all. */
function signalAll(pid, signal) {
  process.kill(pid, "SIGSTOP"); // so that it starts no more
  const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? [];
  for (const each of [...children, pid]) {
    try {
      process.kill(Number(each), signal);
    } catch (error) {
      if (error.code !== "ESRCH") throw error;
    }
  }
}

class Server {
  #child;
  log = "";

  constructor(folder, port) {
    Object.assign(this, { folder, port });
  }

  get pid() {
    return this.#child.pid;
  }

  /** Without the password. */
  address(role, database = "paneld") {
    return `host=127.0.0.1 port=${this.port} dbname=${database} user='${role}'`;
  }

  /** Runs one of PostgreSQL's client programs to its end. */
  run(name, role, args, input) {
    const secret = { PGPASSWORD: passwordOf(role) };
    const options = { input, env: { ...env, ...secret }, encoding: "utf8", maxBuffer: 1 << 30 };
    return spawnSync(program(name), args, options);
  }

  /** Gives psql's status and output. */
  try(role, statements, database) {
    const args = ["-XAtq", "-v", "ON_ERROR_STOP=1", this.address(role, database)];
    return this.run("psql", role, args, statements);
  }

  execute(role, statements, database) {
    const { status, stdout, stderr } = this.try(role, statements, database);
    assert.equal(status, 0, stderr);
    return stdout;
  }

  /** For a statement that takes its time, during which the test goes on. */
  wait(statement) {
    const options = { env: { ...env, PGPASSWORD: passwordOf(OWNER) } };
    return promisify(execFile)(program("psql"), ["-Xc", statement, this.address(OWNER)], options);
  }

  rows(query, role = OWNER) {
    const wrapped = `SELECT coalesce(json_agg(q), '[]') FROM (${query.replace(/;\s*$/, "")}) q`;
    return JSON.parse(this.execute(role, wrapped));
  }

  addRole(role, attributes = "") {
    const statement = `CREATE ROLE "${role}" LOGIN PASSWORD '${passwordOf(role)}' ${attributes}`;
    this.execute("postgres", statement, "postgres");
  }

  #launch() {
    const args = ["-D", "data", "-h", "127.0.0.1", "-p", this.port, "-k", ""];
    const options = { ...user, cwd: this.folder, env, stdio: ["ignore", "ignore", "pipe"] };
    this.#child = spawn(program("postgres"), args, options);
    this.#child.stderr.on("data", (chunk) => {
      this.log += chunk;
    });
  }

  /** It exits at once for as long as a process of a killed server lives on. */
  async start() {
    await until(() => {
      if (this.#child?.exitCode !== null) this.#launch();
      return this.try("postgres", "SELECT", "postgres").status === 0;
    }, "PostgreSQL to start");
  }

  signal(signal) {
    signalAll(this.pid, signal);
  }

  async kill() {
    if (this.#child?.exitCode !== null) return;
    this.signal("SIGKILL");
    await once(this.#child, "exit");
    this.#child = undefined;
  }
}

/** With an empty database `paneld`, whose owner is no superuser. It runs as long as the test `t`. */
export async function startServer(t) {
  const server = new Server(mkdtempSync(join(tmpdir(), "paneld-postgres-")), await freePort());
  t.after(async () => {
    await server.kill();
    rmSync(server.folder, { recursive: true, force: true });
  });
  initialise(server.folder);
  await server.start();
  server.addRole(OWNER);
  server.execute("postgres", `CREATE DATABASE paneld OWNER ${OWNER}`, "postgres");
  return server;
}
