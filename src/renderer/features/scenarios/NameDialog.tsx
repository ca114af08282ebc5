import { useId, useState, type SubmitEvent } from "react";
import { messageOf } from "../../../sim/base/errors.ts";
import { Button, Dialog, Field } from "../../ui/index.ts";

interface Props {
  title: string;
  action: string;
  help?: string;
  suggestion: string;
  /** What it rejects with is shown under the field. */
  onName(name: string): Promise<void>;
  onClose(): void;
}

export function NameDialog({ title, action, help, suggestion, onName, onClose }: Props) {
  const formId = useId();
  const [name, setName] = useState(suggestion);
  const [error, setError] = useState<string | null>(null);
  const isEmpty = name.trim() === "";

  function submit(event: SubmitEvent) {
    event.preventDefault();
    if (!isEmpty) onName(name.trim()).then(onClose, (fault) => setError(messageOf(fault)));
  }

  const footer = (
    <>
      <Button onClick={onClose}>Cancel</Button>
      <Button type="submit" form={formId} variant="primary" disabledReason={isEmpty && "Type a name."}>
        {action}
      </Button>
    </>
  );
  return (
    <Dialog title={title} footer={footer} onClose={onClose}>
      <form id={formId} onSubmit={submit}>
        <Field label="Name" layout="stacked" help={help} error={error}>
          {(control) => (
            <span className="text-box">
              <input
                {...control}
                data-autofocus
                maxLength={200}
                autoComplete="off"
                value={name}
                onFocus={({ target }) => target.select()}
                onChange={({ target }) => {
                  setName(target.value);
                  setError(null);
                }}
              />
            </span>
          )}
        </Field>
      </form>
    </Dialog>
  );
}
