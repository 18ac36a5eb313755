import type { Finding, Kind } from "../api/types";
import { text } from "../messages";
import { KeyButton } from "../ui/KeyButton";
import { findingDetails, findingTitle } from "./describe";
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
  return (
    <ol class="findings" aria-label={text.findings.title}>
      {newestFirst.map((finding, index) => (
        <li key={finding.id}>
          <span class="number">{findings.length - index}</span>
          <div>
            <strong>{findingTitle(finding, kinds)}</strong>
            <small>{findingDetails(finding)}</small>
          </div>
          {finding.photo_id && (
            <a href={photoAddress(finding.photo_id)} target="_blank" rel="noopener">
              <img
                class="thumbnail"
                src={photoAddress(finding.photo_id)}
                alt={text.photo.of(findingTitle(finding, kinds))}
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
