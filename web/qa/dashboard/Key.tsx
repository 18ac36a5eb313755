import { useState } from "preact/hooks";
import { text } from "../../messages";
import { type Column, Table } from "../Table";

interface Props<Row> {
  /** Each swatch's class, with what it stands for. */
  swatches?: [string, string][];
  label: string;
  columns: Column<Row>[];
  rows: Row[];
}

/** The foot of a chart: its legend, and its figures as a table. */
export function Key<Row>({ swatches = [], ...table }: Props<Row>) {
  const [open, setOpen] = useState(false);
  return (
    <>
      <div class="chart-key">
        {swatches.map(([swatch, meaning]) => (
          <span key={swatch}>
            <i class={`swatch ${swatch}`} />
            {meaning}
          </span>
        ))}
        <button
          type="button"
          aria-label={text.dashboard.tableOf(table.label)}
          aria-expanded={open}
          onClick={() => setOpen(!open)}
        >
          {text.dashboard.table}
        </button>
      </div>
      {open && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
        <div class="chart-table" tabIndex={0}>
          <Table {...table} empty={text.dashboard.noRows} />
        </div>
      )}
    </>
  );
}
