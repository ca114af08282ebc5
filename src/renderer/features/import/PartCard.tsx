import { useState, type ReactNode } from "react";
import type { Choice } from "../../../main/import/importer.ts";
import type { PartReport } from "../../../main/import/report.ts";
import { formatArea } from "../../../sim/base/units.ts";
import { capitalised, counted } from "../../../sim/base/words.ts";
import { Checkbox, Notice, Select, SeverityIcon, TextField, useNoteUnits, useUnits } from "../../ui/index.ts";
import { ColumnChoices } from "./ColumnChoices.tsx";
import { Differences } from "./Differences.tsx";
import { FirstNodes } from "./FirstNodes.tsx";
import { setFileOptions, setPartOptions, useImport } from "./import-state.ts";
import { Questions } from "./Questions.tsx";
import { shorten, withoutFlags } from "./wording.ts";

const MAX_NOTES = 50;
const ENCODINGS = [
  ["utf-8", "Unicode (UTF-8)"],
  ["utf-16le", "Unicode (UTF-16)"],
  ["windows-1252", "Western European"],
  ["macintosh", "Western European (Mac)"],
  ["cp850", "Western European (DOS)"],
  ["windows-1250", "Central European"],
  ["windows-1257", "Baltic"],
  ["windows-1251", "Cyrillic"],
  ["windows-1253", "Greek"],
  ["windows-1254", "Turkish"],
  ["windows-1255", "Hebrew"],
  ["windows-1256", "Arabic"],
  ["windows-874", "Thai"],
  ["shift_jis", "Japanese"],
  ["gb18030", "Chinese, simplified"],
  ["big5", "Chinese, traditional"],
  ["euc-kr", "Korean"],
].map(([value, label]) => ({ value, label }));

/** What applies while a choice that needs no answer is left alone. */
const UNCHOSEN: Record<string, string | undefined> = {
  axes: "As in the file, if plausible",
  "date-order": "As the dates suggest",
};

/** What one part of a file was taken for, with each assumption open to correction. */
export function PartCard({ part }: { part: PartReport }) {
  const options = useImport((state) => state.options);
  const units = useUnits();
  const inUnits = useNoteUnits();
  const [own, ofFile] = [options.parts?.[part.id] ?? {}, options.files?.[part.file] ?? {}];
  const title = part.layer ? `${part.file} · ${part.layer}` : part.file;
  const mentions = (flag: string) => part.error?.includes(`--${flag}`) ?? false;
  const asksHeightUnit = part.questions.some(({ key }) => key === "height-unit");
  const awaitsAnswer =
    part.error && part.questions.some((each) => !each.many && !(each.answer ?? each.assumed));
  const trouble = awaitsAnswer ? "warning" : "error";
  // Swapping the axes is a rare cure, so it stays among the details until a message calls for it.
  const isPressing = ({ key }: Choice) => !UNCHOSEN[key] || mentions(key) || own.choices?.[key] !== undefined;
  const choiceField = ({ key, label, options: choices }: Choice) => (
    <Select
      key={key}
      label={label}
      placeholder={UNCHOSEN[key]}
      value={own.choices?.[key] ?? ""}
      options={choices}
      onChange={(value) => setPartOptions(part.id, { choices: { ...own.choices, [key]: value } })}
    />
  );

  return (
    <section
      className="import-part stack padded"
      aria-label={title}
      data-unsettled={part.error ? true : undefined}
    >
      <div>
        <h3>{title}</h3>
        <p className="import-summary">
          <SeverityIcon severity={part.error ? trouble : part.kind ? "success" : "note"} />
          {awaitsAnswer ? "Needs an answer" : capitalised(inUnits(part.summary))}
          {part.areaM2 !== undefined && `, ${formatArea(part.areaM2, units)}`}
        </p>
      </div>
      {part.error && <Notice severity={trouble}>{inUnits(withoutFlags(part.error))}</Notice>}
      {part.content === null ? (
        (part.error || ofFile.skip) && (
          <Checkbox
            label="Leave this file out"
            checked={ofFile.skip ?? false}
            onChange={(skip) => setFileOptions(part.file, { skip })}
          />
        )
      ) : (
        <Select
          label="Import as"
          value={own.kind ?? part.kind ?? (part.error ? "" : "skip")}
          options={[
            ...part.kinds.map(({ kind, label }) => ({ value: kind, label })),
            { value: "skip", label: "Leave out" },
          ]}
          onChange={(kind) => setPartOptions(part.id, { kind, columns: {}, units: {} })}
        />
      )}
      {(part.badRows > 0 || own.skipBadRows) && (
        <Checkbox
          label={`Skip ${counted(part.badRows, part.content === "table" ? "faulty row" : "faulty feature")}`}
          checked={own.skipBadRows ?? false}
          onChange={(skipBadRows) => setPartOptions(part.id, { skipBadRows })}
        />
      )}
      {part.choices.filter(isPressing).map(choiceField)}
      <Questions part={part} />
      {!asksHeightUnit && (part.kind === "terrain" || mentions("height-unit")) && (
        <Select
          label="Heights are in"
          value={ofFile.heightUnit}
          options={[
            { value: undefined, label: "As the file says, or metres" },
            { value: "m", label: "Metres" },
            { value: "ft", label: "Feet" },
          ]}
          onChange={(heightUnit) => setFileOptions(part.file, { heightUnit })}
        />
      )}
      {(part.crs || ofFile.crs || mentions("crs")) && (
        <TextField
          label="Coordinate system"
          value={ofFile.crs ?? ""}
          placeholder={part.crs ?? "such as UTM 11N, or EPSG:32611"}
          help={ofFile.crs && part.crs}
          onCommit={(text) => setFileOptions(part.file, { crs: text.trim() || undefined })}
        />
      )}
      <FirstNodes part={part} />
      <Differences part={part} />
      <Notes part={part} />
      {(part.encoding || part.headings.length > 0 || part.choices.length > 0) && (
        <Details
          title={part.headings.length > 0 ? "Columns and details" : "Details"}
          wanted={mentions("column") || mentions("unit") || (part.content === "table" && part.kind !== null)}
        >
          <ColumnChoices part={part} />
          {part.choices.filter((choice) => !isPressing(choice)).map(choiceField)}
          {part.encoding && (
            <Select
              label="Text encoding"
              value={ofFile.encoding}
              options={[
                { value: undefined, label: ofFile.encoding ? "Detect" : `Detected: ${part.encoding}` },
                ...ENCODINGS,
              ]}
              onChange={(encoding) => setFileOptions(part.file, { encoding })}
            />
          )}
        </Details>
      )}
    </section>
  );
}

function Notes({ part: { notes } }: { part: PartReport }) {
  const inUnits = useNoteUnits();
  if (notes.length === 0) return null;
  return (
    <ul className="import-notes" aria-label="Assumed or skipped">
      {notes.slice(0, MAX_NOTES).map(({ where, text }) => (
        <li key={text}>
          {where && <strong title={where}>{capitalised(shorten(where))}: </strong>}
          {inUnits(withoutFlags(text))}
        </li>
      ))}
      {notes.length > MAX_NOTES && <li>And {counted(notes.length - MAX_NOTES, "more note")}.</li>}
    </ul>
  );
}

/** Open when it is `wanted`, until the user folds or unfolds it. */
function Details({ title, wanted, children }: { title: string; wanted: boolean; children: ReactNode }) {
  const [chosen, setChosen] = useState<boolean>();
  const open = chosen ?? wanted;
  return (
    <details
      className="import-details"
      open={open}
      onToggle={({ currentTarget }) => currentTarget.open !== open && setChosen(currentTarget.open)}
    >
      <summary>{title}</summary>
      {open && <div className="stack">{children}</div>}
    </details>
  );
}
