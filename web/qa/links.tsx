import { qaHref } from "../base/route";

export function LotLink({ id, name }: { id: number; name: string }) {
  return <a href={qaHref("lots", id)}>{name}</a>;
}

interface Owned {
  lot_id: number;
  lot: string;
  trial_id: number | null;
}

/** The lot or the trial in which an attempt was made. */
export function OwnerLink({ of }: { of: Owned }) {
  return <a href={qaHref(of.trial_id ? "trials" : "lots", of.lot_id)}>{of.lot}</a>;
}

export function UnitLink({
  of: { serial, attempt_id },
}: {
  of: { serial: string; attempt_id: number };
}) {
  return <a href={qaHref("units", serial, { attempt_id: String(attempt_id) })}>{serial}</a>;
}
