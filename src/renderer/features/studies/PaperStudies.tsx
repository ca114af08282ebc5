import { Download, FileUp, Undo2 } from "lucide-react";
import { useRef } from "react";
import { CLAIM_HEADINGS, claimCells, type Claim } from "../../../sim/studies/paper-claims.ts";
import { FIGURE_NUMBERS, FIGURES, PAPER_CITATION } from "../../../sim/studies/paper-figures.ts";
import { useComputed } from "../../state/computed.ts";
import { attempt, Button, Notice, Progress } from "../../ui/index.ts";
import { ChartView } from "./ChartView.tsx";
import { loadPart, rerunFigure, savePaper, usePaper, type Figure } from "./paper-state.ts";
import { saveText } from "./state.ts";

function FigureView({ figure }: { figure: Figure }) {
  const { number, chart, edited } = figure;
  const picker = useRef<HTMLInputElement>(null);
  const saveButton = (label: string, extension: "csv" | "svg" | "json", text: string) => (
    <Button icon={Download} onClick={() => attempt(() => saveText(`fig${number}`, extension, text))}>
      {label}
    </Button>
  );
  return (
    <>
      <div className="study-bar row wrap">
        {saveButton("Save plan", "json", figure.plan)}
        <Button
          icon={FileUp}
          tip="Save the plan, edit it as text, and choose it here"
          onClick={() => picker.current!.click()}
        >
          Run an edited plan…
        </Button>
        <input
          ref={picker}
          type="file"
          accept=".json"
          hidden
          onChange={({ target }) => {
            const [file] = target.files ?? [];
            if (file)
              void attempt(() => rerunFigure(number, file), "edited plan").then(() => (target.value = ""));
          }}
        />
        {edited && (
          <Button icon={Undo2} onClick={() => attempt(() => rerunFigure(number))}>
            Back to the paper's
          </Button>
        )}
        <span className="grow" />
        {saveButton("Save CSV", "csv", figure.csv)}
        {saveButton("Save SVG", "svg", figure.svg)}
      </div>
      <ChartView chart={chart} />
      <p className="study-caption muted">{FIGURES[number].caption}</p>
    </>
  );
}

function ClaimsTable({ claims }: { claims: Claim[] }) {
  return (
    <>
      <p className="study-bar muted">
        From the paper's own plan, with nothing tuned. A reach, a depth or a water content is where one node's
        signal is just strong enough.
      </p>
      <table className="data-table claims">
        <thead>
          <tr>
            {CLAIM_HEADINGS.map((heading) => (
              <th key={heading}>{heading}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {claims.map((claim) => (
            <tr key={claim.claim} data-agrees={claim.agrees}>
              {claimCells(claim).map((cell, i) => (
                <td key={i}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}

export function PaperStudies() {
  const { shown, figures, claims } = usePaper();
  const figure = shown === "claims" ? undefined : figures[shown];
  const ready = shown === "claims" ? claims !== null : figure !== undefined;
  const work = useComputed(ready ? null : (options) => loadPart(shown, options), [shown]);
  const entry = (id: typeof shown, label: string) => (
    <Button key={id} variant="quiet" pressed={shown === id} onClick={() => usePaper.setState({ shown: id })}>
      {label}
    </Button>
  );

  return (
    <>
      <div className="study-form">
        <div className="stack padded">
          <p className="muted">The studies of {PAPER_CITATION}, run again. They do not use your plan.</p>
          <nav className="paper-contents" aria-label="Figures">
            {FIGURE_NUMBERS.map((number) => entry(number, `Fig ${number}. ${FIGURES[number].title}`))}
            {entry("claims", "The paper's claims, and our values")}
          </nav>
          <Notice severity="warning">
            The paper's model leaves out what a signal loses on leaving the ground. Do not plan a site by its
            ranges.
          </Notice>
          <Button
            icon={Download}
            tip="A zip of every figure, table and plan, with a page that holds them"
            onClick={() => attempt(savePaper)}
          >
            Save all
          </Button>
        </div>
      </div>
      <div className="study-result" data-stale={!ready}>
        {!ready && (
          <div className="study-bar row">
            {work.running ? (
              <div className="grow delayed">
                <Progress
                  label={work.progressText ?? "Working"}
                  fraction={work.progress}
                  onCancel={work.cancel}
                />
              </div>
            ) : (
              <Button onClick={work.retry}>Run again</Button>
            )}
          </div>
        )}
        {work.error && <Notice severity="error">{work.error}</Notice>}
        {figure && <FigureView key={shown} figure={figure} />}
        {claims && shown === "claims" && <ClaimsTable claims={claims} />}
      </div>
    </>
  );
}
