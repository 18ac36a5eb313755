import type { Finding, Kind } from "../api/types";
import { text } from "../messages";
import { formatList, formatNumber } from "../messages/format";
import { KeyButton } from "../ui/KeyButton";
import { photoAddress } from "./photo";
import "./finding.css";

interface Props {
  findings: Finding[];
  kinds: Kind[];
  onUndo?: (finding: Finding) => void;
}

/** The newest first, so that its Undo is always in view. */
export function FindingList({ findings, kinds, onUndo }: Props) {
  const newestFirst = [...findings].reverse();
  const titleOf = ({ kind }: Finding) => kinds.find(({ name }) => name === kind)?.title ?? kind;
  return (
    <ol class="findings" aria-label={text.findings.title}>
      {newestFirst.map((finding, index) => (
        <li key={finding.id}>
          <span class="number">{findings.length - index}</span>
          <div>
            <strong>{titleOf(finding)}</strong>
            <small>{findingDetails(finding)}</small>
          </div>
          {finding.photo_id && (
            <a href={photoAddress(finding.photo_id)} target="_blank" rel="noopener">
              <img
                class="thumbnail"
                src={photoAddress(finding.photo_id)}
                alt={text.photo.of(titleOf(finding))}
              />
            </a>
          )}
          {onUndo && index === 0 && (
            <KeyButton shortcut="F8" onPress={() => onUndo(finding)}>
              {text.findings.undo}
            </KeyButton>
          )}
          {onUndo && index > 0 && (
            <button type="button" onClick={() => onUndo(finding)}>
              {text.findings.undo}
            </button>
          )}
        </li>
      ))}
    </ol>
  );
}

function findingDetails(finding: Finding): string {
  const { color, zone, call, note } = finding;
  const sizes = [finding.length_mm, finding.width_mm, finding.depth_mm].filter(
    (size) => size !== null,
  );
  return formatList(
    findingPlace(finding),
    color && text.findings.colors[color],
    sizes.length > 0 && text.findings.size(sizes.map((size) => formatNumber(size))),
    zone && zone !== "A" && text.findings.zone(zone),
    call && text.findings.calls[call],
    note,
  );
}

function findingPlace({ column, row, x_mm, y_mm }: Finding): string | null {
  if (column && row) return text.findings.pixel(column, row);
  if (x_mm === null || y_mm === null) return null;
  return text.findings.place(formatNumber(x_mm, 1), formatNumber(y_mm, 1));
}
