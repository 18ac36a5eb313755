import { text } from "../messages";

export const API = "/api/v1";

/** An event of the window: the station may no longer know who is at this page. */
export const UNIDENTIFIED = "paneld-unidentified";

export class Refusal extends Error {
  constructor(
    message: string,
    readonly response: Response,
  ) {
    super(message);
  }
}

/** Fails with an Error that is fit to show: the daemon's own words, where it gave any. */
export async function request(method: string, path: string, body?: object): Promise<Response> {
  const response = await fetch(API + path, {
    method,
    cache: "no-store",
    headers: method === "GET" ? {} : { "Content-Type": "application/json" },
    body: body && JSON.stringify(body),
  }).catch(() => {
    throw new Error(text.connection.noAnswer);
  });
  if (response.ok) return response;
  if (response.status === 401) dispatchEvent(new Event(UNIDENTIFIED));
  const failure = await response.json().catch(() => null);
  throw new Refusal(failure?.error ?? text.connection.status(response.status), response);
}

export async function requestJson<T>(method: string, path: string, body?: object): Promise<T> {
  return (await request(method, path, body)).json();
}

export const reportAddress = (lotId: number, format: string) =>
  `${API}/lots/${lotId}/report?format=${format}`;

/** A typed number. What is not one goes as it was typed, so that the daemon can name the fault. */
export function numberFrom(typed: string): number | string {
  return /^-?(\d+\.?\d*|\.\d+)$/.test(typed.trim()) ? Number(typed) : typed;
}
