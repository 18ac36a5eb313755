import type { ComponentChildren } from "preact";

export interface Column<Row> {
  title: string;
  cell: (row: Row) => ComponentChildren;
  /** A `figure` is set to the right. A `name` never breaks, and `prose` does anywhere. */
  kind?: "figure" | "name" | "prose";
}

interface Props<Row> {
  label: string;
  columns: Column<Row>[];
  rows: Row[];
  /** What to say in place of a table without rows. */
  empty?: string;
}

export function Table<Row>({ label, columns, rows, empty }: Props<Row>) {
  if (rows.length === 0) return empty ? <p class="soft">{empty}</p> : null;
  return (
    <table class="qa-table" aria-label={label}>
      <thead>
        <tr>
          {columns.map(({ title, kind }) => (
            <th key={title} scope="col" class={kind}>
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={index}>
            {columns.map(({ title, kind, cell }) => (
              <td key={title} class={kind}>
                {cell(row)}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
