import { useState } from "preact/hooks";
import { text } from "../messages";
import { Table } from "./Table";

const STEP_ROWS = 100;

/** A table of rows that are all at hand, but may be too many to draw at once. */
export function LongTable<Row>({ rows, ...table }: Parameters<typeof Table<Row>>[0]) {
  const [shown, setShown] = useState(STEP_ROWS);
  return (
    <>
      <Table rows={rows.slice(0, shown)} {...table} />
      {rows.length > shown && (
        <div class="qa-heading">
          <span class="soft">{text.countOf(shown, rows.length)}</span>
          <button type="button" onClick={() => setShown(shown + STEP_ROWS)}>
            {text.records.more}
          </button>
        </div>
      )}
    </>
  );
}
