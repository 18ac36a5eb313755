// What the page asks of the station. The outcome arrives as an event, like any other change.
import { numberFrom, request, requestJson } from "./client";
import type { Attempt, Finding, Lot, Measurement, Prompt } from "./types";

export const lotOpen = (fields: object) => requestJson<Lot>("POST", "/lots", fields);

export const lotSelect = (lot: Lot) => request("PUT", "/station/lot", { lot_id: lot.id });

export const attemptStart = (lot: Lot, serial: string, operator: string) =>
  request("POST", "/attempts", { lot_id: lot.id, serial, operator: operator || undefined });

export const attemptShowStep = (attempt: Attempt, step: number) =>
  request("PUT", `/attempts/${attempt.id}/step`, { step });

export const promptAnswer = (attempt: Attempt, prompt: Prompt) =>
  request("POST", `/attempts/${attempt.id}/prompts/${prompt.number}`);

export const attemptFinish = (attempt: Attempt) =>
  request("POST", `/attempts/${attempt.id}/finish`);

export const attemptAbort = (attempt: Attempt) => request("POST", `/attempts/${attempt.id}/abort`);

export const stationStop = (key: string) => request("POST", "/stop", { key });

export const measurementEnter = (attempt: Attempt, { name }: Measurement, typed: string | null) =>
  request("PUT", `/attempts/${attempt.id}/measurements`, { [name]: typed && numberFrom(typed) });

export const findingAdd = (attempt: Attempt, fields: object) =>
  request("POST", `/attempts/${attempt.id}/findings`, fields);

export const findingRemove = (attempt: Attempt, finding: Finding) =>
  request("DELETE", `/attempts/${attempt.id}/findings/${finding.id}`);
