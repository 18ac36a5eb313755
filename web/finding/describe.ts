// A stored finding in words.
import type { Finding, Kind } from "../api/types";
import { text } from "../messages";
import { formatList, formatNumber } from "../messages/format";

const words = text.findings;

type Place = Pick<Finding, "column" | "row" | "color" | "x_mm" | "y_mm">;

export const findingTitle = ({ kind }: Pick<Finding, "kind">, kinds: Kind[]) =>
  kinds.find(({ name }) => name === kind)?.title ?? kind;

export function findingPlace({ column, row, color, x_mm, y_mm }: Place): string {
  const inMm =
    x_mm !== null && y_mm !== null && words.place(formatNumber(x_mm, 1), formatNumber(y_mm, 1));
  return formatList(column && row ? words.pixel(column, row) : inMm, color && words.colors[color]);
}

export function findingDetails(finding: Finding): string {
  const { length_mm, width_mm, depth_mm, zone, call, note } = finding;
  const sizes = [length_mm, width_mm, depth_mm].filter((size) => size !== null);
  return formatList(
    findingPlace(finding),
    sizes.length > 0 && words.size(sizes.map((size) => formatNumber(size))),
    zone && zone !== "A" && words.zone(zone),
    call && words.calls[call],
    note,
  );
}
