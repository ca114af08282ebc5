import { useState } from "react";
import type { PartReport } from "../../../main/import/report.ts";
import { counted } from "../../../sim/base/words.ts";
import { Button, Select, TextField, useNoteUnits } from "../../ui/index.ts";
import { setFileOptions, setPartOptions, useImport } from "./import-state.ts";
import { PickMany } from "./PickMany.tsx";

/** More questions than this start folded. */
const FEW_QUESTIONS = 12;
/** A label of more letters than this, such as one with a device's id, stands above its control. */
const LONG_LABEL = 32;

/** The choices that a part's reader and importer put before the user. */
export function Questions({ part }: { part: PartReport }) {
  const options = useImport((state) => state.options);
  const inUnits = useNoteUnits();
  const [showsAll, setShowsAll] = useState(false);
  const shown = part.questions.filter(
    ({ assumed }, index) => showsAll || index < FEW_QUESTIONS || assumed === undefined,
  );

  function control(question: PartReport["questions"][number]) {
    const { key, label, about } = question;
    const answers = (about === "file" ? options.files?.[part.file] : options.parts?.[part.id])?.choices;
    const value = answers?.[key] || (question.answer ?? question.assumed);
    const answer = (text: string) => {
      const choices = { ...answers, [key]: text };
      if (about === "file") setFileOptions(part.file, { choices });
      else setPartOptions(part.id, { choices });
    };
    const id = `${about} ${key}`;
    if (!question.options)
      return (
        <TextField key={id} label={label} value={value ?? ""} onCommit={(text) => answer(text.trim())} />
      );
    if (question.many)
      return <PickMany key={id} label={label} options={question.options} value={value} onChange={answer} />;
    const choices = question.options.map((option) => ({ ...option, label: inUnits(option.label) }));
    return (
      <Select
        key={id}
        label={label}
        value={value ?? ""}
        options={choices}
        layout={label.length > LONG_LABEL ? "stacked" : undefined}
        onChange={answer}
      />
    );
  }

  return (
    <>
      {shown.map(control)}
      {shown.length < part.questions.length && (
        <Button variant="quiet" size="small" onClick={() => setShowsAll(true)}>
          Show {counted(part.questions.length - shown.length, "more choice")}
        </Button>
      )}
    </>
  );
}
