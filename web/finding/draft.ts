// A finding while it is being entered: text, as typed.
import { numberFrom } from "../api/client";
import type { Kind, Screen, Shape, Step } from "../api/types";
import { type Aim, COLORS, pixelCentre, pixelIsOn, pixelNear } from "../ui/geometry";

type NumberField = "column" | "row" | "x_mm" | "y_mm" | "length_mm" | "width_mm" | "depth_mm";
type ChoiceField = "color" | "zone" | "call";

export interface Draft extends Partial<Record<NumberField | ChoiceField | "note", string>> {
  kind: Kind;
  /** By this the daemon knows a finding that is sent twice. */
  key: string;
  photo?: string;
}

const FORMS: Record<Shape, { numbers: NumberField[]; choices: ChoiceField[] }> = {
  dot: { numbers: ["column", "row"], choices: ["color"] },
  round: { numbers: ["x_mm", "y_mm", "length_mm", "width_mm"], choices: ["zone"] },
  line: { numbers: ["x_mm", "y_mm", "length_mm", "width_mm"], choices: ["zone"] },
  chip: { numbers: ["length_mm", "width_mm", "depth_mm"], choices: [] },
  yes_no: { numbers: [], choices: [] },
};

/** The fields that a kind's form has, beside the note. */
export function kindForm(kind: Kind): (typeof FORMS)[Shape] {
  const { numbers, choices } = FORMS[kind.shape];
  return { numbers, choices: kind.needs_call ? [...choices, "call"] : choices };
}

export const kindHasPlace = ({ shape }: Kind) => shape !== "chip" && shape !== "yes_no";

/** Where one colour alone is lit, a dot that shows is most likely of that colour. */
export function draftStart(kind: Kind, step?: Step): Draft {
  const key = crypto.getRandomValues(new Uint32Array(3)).join("-");
  return { kind, key, zone: "A", color: step?.color ?? undefined };
}

/** Sets the place both ways, so that it outlasts a change of kind. */
export function draftMove(draft: Draft, screen: Screen, aim: Aim): Draft {
  const { x_mm, y_mm } = pixelCentre(screen, aim);
  return {
    ...draft,
    column: String(aim.column),
    row: String(aim.row),
    color: aim.color ?? draft.color,
    x_mm: x_mm.toFixed(2),
    y_mm: y_mm.toFixed(2),
  };
}

/** A gauge gives a line its width, and a spot both of its sides. */
export function draftSize(draft: Draft, size_mm: number): Draft {
  const size = String(size_mm);
  return { ...draft, width_mm: size, ...(draft.kind.shape === "round" && { length_mm: size }) };
}

/** Where the draft lies on the map, if it does. */
export function draftAim(draft: Draft, screen: Screen): Aim | undefined {
  const read = (field: NumberField) => Number(draft[field] || Number.NaN);
  const aim: Aim =
    draft.kind.shape === "dot"
      ? {
          column: read("column"),
          row: read("row"),
          color: COLORS.find((color) => color === draft.color),
        }
      : pixelNear(screen, read("x_mm"), read("y_mm"));
  return pixelIsOn(screen, aim) ? aim : undefined;
}

/** The finding for the API: what the kind's form shows, and the place that was tapped. */
export function draftFinding(draft: Draft): object {
  const { numbers, choices } = kindForm(draft.kind);
  const place: NumberField[] = draft.kind.shape === "dot" ? [] : ["x_mm", "y_mm"];
  const finding: Record<string, string | number> = { kind: draft.kind.name, key: draft.key };
  for (const field of [...place, ...numbers]) {
    const typed = draft[field]?.trim();
    if (typed) finding[field] = numberFrom(typed);
  }
  for (const field of [...choices, "note", "photo"] as const) {
    const value = draft[field]?.trim();
    if (value) finding[field] = value;
  }
  return finding;
}
