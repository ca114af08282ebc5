import { useState } from "react";
import type { PartReport } from "../../../main/import/report.ts";
import { counted } from "../../../sim/base/words.ts";
import { Button, Select } from "../../ui/index.ts";
import { setPartOptions, useImport } from "./import-state.ts";

/** A table with more unused columns than this starts with only those that were used. */
const FEW_UNUSED = 3;

/** Each column of the file, with its first values and what it is taken for. */
export function ColumnChoices({ part }: { part: PartReport }) {
  const own = useImport((state) => state.options.parts?.[part.id]);
  const [showsAll, setShowsAll] = useState(false);
  if (part.columns.length === 0) return null;

  const all = part.headings.map((heading, index) => ({
    heading,
    values: part.sample
      .map((row) => row[index])
      .filter(Boolean)
      .join("  ·  "),
    use: part.columns.find((column) => column.heading === heading),
    partOf: part.columns.find((column) => column.beside?.includes(heading)),
  }));
  const unused = all.filter(({ use, partOf }) => !use && !partOf);
  const foldable = !showsAll && unused.length > FEW_UNUSED && unused.length < all.length;
  const hidden = new Set(foldable && !own?.columns ? unused : []);
  const uses = [
    { value: "", label: "Not used" },
    ...part.columns.map(({ key, label }) => ({ value: key, label })),
  ];

  function assign(heading: string, from: string | undefined, to: string) {
    const columns = { ...own?.columns, ...(from && { [from]: "" }), ...(to && { [to]: heading }) };
    setPartOptions(part.id, { columns, units: { ...own?.units, ...(to && { [to]: "" }) } });
  }

  return (
    <>
      <table className="data-table import-columns">
        <thead>
          <tr>
            <th>Column</th>
            <th>Taken for</th>
            <th>Unit</th>
          </tr>
        </thead>
        <tbody>
          {all
            .filter((column) => !hidden.has(column))
            .map(({ heading, values, use, partOf }) => (
              <tr key={heading} className={use || partOf ? undefined : "unused"}>
                <th scope="row">
                  <div className="truncate" title={heading}>
                    {heading}
                  </div>
                  <small className="truncate muted">{values}</small>
                </th>
                <td>
                  <Select
                    layout="bare"
                    label={`${heading} is taken for`}
                    value={use?.key ?? ""}
                    options={
                      partOf && !use
                        ? uses.with(0, { value: "", label: `Part of ${partOf.label.toLowerCase()}` })
                        : uses
                    }
                    onChange={(key) => assign(heading, use?.key, key)}
                  />
                </td>
                <td>
                  {use && use.units.length > 0 && (use.unit || !use.beside || part.error) && (
                    <Select
                      layout="bare"
                      label={`Unit of ${heading}`}
                      placeholder="?"
                      value={own?.units?.[use.key] || use.unit}
                      options={use.units.map((unit) => ({ value: unit, label: unit }))}
                      onChange={(unit) =>
                        setPartOptions(part.id, { units: { ...own?.units, [use.key]: unit! } })
                      }
                    />
                  )}
                </td>
              </tr>
            ))}
        </tbody>
      </table>
      {hidden.size > 0 && (
        <Button variant="quiet" size="small" onClick={() => setShowsAll(true)}>
          Show {counted(hidden.size, "unused column")}
        </Button>
      )}
    </>
  );
}
