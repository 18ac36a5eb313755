import { numberFrom } from "../api/client";
import { lotOpen, lotSelect } from "../api/commands";
import type { Lot, Panel } from "../api/types";
import { useCommand } from "../api/useCommand";
import { useResource } from "../api/useResource";
import { useStored } from "../base/storage";
import { text } from "../messages";
import { formatList } from "../messages/format";
import { Field } from "../ui/Field";
import { Problem } from "../ui/Problem";
import { Scroll } from "../ui/Scroll";

const BLANK = { model: "", name: "", size: "", supplier: "", earlierName: "" };

export function LotForm({ operator, onDone }: { operator: string; onDone: () => void }) {
  const listed = useResource<{ panels: Panel[] }>("/panels");
  const { run, problem } = useCommand();
  const [typed = BLANK, setTyped] = useStored<typeof BLANK>("lot");
  const { model, name, size, supplier, earlierName } = typed;
  const setter = (field: keyof typeof BLANK) => (value: string) =>
    setTyped({ ...typed, [field]: value });
  const panels = listed.data?.panels ?? [];
  const undrivable = panels.filter((panel) => panel.problem);
  const chosen =
    panels.find(({ panel }) => panel === model) ??
    panels.find((panel) => !panel.problem) ??
    panels[0];
  const returnable = useReturnableLots().filter((lot) => lot.panel === chosen?.panel);
  const earlier = returnable.find(({ lot }) => lot === earlierName);
  const refusal = problem ?? listed.problem ?? chosen?.problem;

  async function open() {
    const lot = await lotOpen({
      panel: chosen?.panel,
      lot: name.trim(),
      lot_size: numberFrom(size),
      supplier: supplier.trim() || undefined,
      resubmits: earlier?.lot,
      operator: operator || undefined,
    });
    setTyped(undefined);
    await lotSelect(lot);
    onDone();
  }

  function submit(event: Event) {
    event.preventDefault();
    run(open);
  }

  return (
    <form class="card scroll" onSubmit={submit}>
      <h1 class="title">{text.lot.openTitle}</h1>
      <label class="field">
        <span class="label">{text.lot.panel}</span>
        <select
          value={chosen?.panel}
          onChange={(event) => setter("model")(event.currentTarget.value)}
        >
          {panels.filter((panel) => !panel.problem).map(option)}
          {undrivable.length > 0 && (
            <optgroup label={text.lot.undrivable}>{undrivable.map(option)}</optgroup>
          )}
        </select>
      </label>
      <div class="lot-identity">
        <Field
          label={text.lot.name}
          value={name}
          onValue={setter("name")}
          data-scan="fills"
          required
        />
        <Field
          label={text.lot.size}
          value={size}
          onValue={setter("size")}
          inputMode="numeric"
          required
        />
        <Field
          label={text.lot.supplier}
          value={supplier}
          onValue={setter("supplier")}
          placeholder={earlier?.supplier ?? text.optional}
        />
        {returnable.length > 0 && (
          <label class="field">
            <span class="label">{text.lot.resubmits}</span>
            <select
              value={earlier?.lot ?? ""}
              onChange={(event) => setter("earlierName")(event.currentTarget.value)}
            >
              <option value="">{text.lot.firstSubmission}</option>
              {returnable.map(({ lot, supplier }) => (
                <option key={lot} value={lot}>
                  {formatList(lot, supplier)}
                </option>
              ))}
            </select>
          </label>
        )}
      </div>
      {refusal && (
        <Scroll class="lot-refusal">
          <Problem message={refusal} />
        </Scroll>
      )}
      <button type="submit" class="primary" disabled={!chosen || chosen.problem !== null}>
        {text.lot.open}
      </button>
    </form>
  );
}

/** The lots that may be submitted again, newest first. */
function useReturnableLots(): Lot[] {
  const rejected = useResource<{ lots: Lot[] }>("/lots?verdict=reject").data?.lots ?? [];
  const held = useResource<{ lots: Lot[] }>("/lots?verdict=hold").data?.lots ?? [];
  return [...rejected, ...held].sort((a, b) => b.id - a.id);
}

function option({ panel, maker }: Panel) {
  return (
    <option key={panel} value={panel}>
      {formatList(panel, maker)}
    </option>
  );
}
