import { useState } from "preact/hooks";
import { request } from "../../api/client";
import { text } from "../../messages";
import { Choice } from "../../ui/Choice";
import { Field } from "../../ui/Field";
import { FormDialog } from "../../ui/FormDialog";

const words = text.access;

export interface Account {
  id: number;
  name: string;
  badge: string;
  role: keyof typeof words.roles;
  disabled: boolean;
}

interface Props {
  /** The one to change. Without it, one is added. */
  account?: Account;
  isFirst: boolean;
  onSaved: () => Promise<void>;
  onClose: () => void;
}

export function AccountDialog({ account, isFirst, onSaved, onClose }: Props) {
  const [name, setName] = useState("");
  const [badge, setBadge] = useState(account?.badge ?? "");
  const [pin, setPin] = useState("");
  const [pinAgain, setPinAgain] = useState("");
  const [role, setRole] = useState<string>(account?.role ?? (isFirst ? "admin" : "operator"));
  const [state, setState] = useState(account?.disabled ? "disabled" : "enabled");

  async function save() {
    const fields = { badge: badge.trim(), pin, role };
    const disabled = state === "disabled";
    if (pin !== pinAgain) throw new Error(words.pinsDiffer);
    if (account) await request("PATCH", `/accounts/${account.id}`, { ...fields, disabled });
    else await request("POST", "/accounts", { ...fields, name: name.trim() });
    await onSaved();
  }

  const secret = {
    type: "password",
    inputMode: "numeric",
    autocomplete: "new-password",
    required: !account,
  } as const;
  const roles = isFirst ? { admin: words.roles.admin } : words.roles;

  return (
    <FormDialog
      title={account?.name ?? words.addAccount}
      verb={words.save}
      onSubmit={save}
      onClose={onClose}
    >
      <div class="accounts-fields">
        {!account && <Field label={words.name} value={name} onValue={setName} required />}
        <Field label={words.badge} value={badge} onValue={setBadge} required />
        {account && (
          <Choice label={words.state} options={words.states} value={state} onValue={setState} />
        )}
        <Field
          label={account ? words.newPin : words.pin}
          value={pin}
          onValue={setPin}
          {...secret}
        />
        <Field label={words.pinAgain} value={pinAgain} onValue={setPinAgain} {...secret} />
      </div>
      <Choice label={words.role} options={roles} value={role} onValue={setRole} />
      {account && <p class="soft">{words.endsSessions}</p>}
    </FormDialog>
  );
}
