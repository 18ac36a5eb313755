// Stations that have accounts, and calls in someone's name.
import assert from "node:assert/strict";
import { startStation } from "./support.mjs";

export const ADA = { name: "Ada", badge: "BADGE-1001", pin: "314159" };
export const OMAR = { name: "<b>Omar</b>", badge: "BADGE-1002", pin: "271828" };

/** Like station.api, with these headers. The answer has its `headers` too. */
export function caller(station, headers = {}) {
  const call = async (method, path, body) => {
    const response = await fetch(`${station.url}/api/v1${path}`, {
      method,
      headers,
      body: body && JSON.stringify(body),
    });
    return { status: response.status, headers: response.headers, body: await response.json() };
  };
  return Object.assign(call, { headers });
}

export async function signIn(station, { badge, pin }) {
  const { status, headers } = await caller(station)("POST", "/session", { badge, pin });
  assert.equal(status, 200);
  return caller(station, { Cookie: headers.get("Set-Cookie").split(";")[0] });
}

/** Ada is its admin, and `admin` calls in her name. Omar is an operator. */
export async function startGuardedStation(t, options) {
  const station = await startStation(t, options);
  assert.equal((await station.api("POST", "/accounts", ADA)).body.role, "admin");
  const admin = await signIn(station, ADA);
  assert.equal((await admin("POST", "/accounts", OMAR)).body.role, "operator");
  return { station, admin };
}

export async function tokenFor(station, admin, role) {
  const { body } = await admin("POST", "/tokens", { name: `${role} script`, role });
  return caller(station, { Authorization: `Bearer ${body.token}` });
}
