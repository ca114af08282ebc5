import { ImagePlus } from "lucide-react";
import { useRef } from "react";
import { InputError } from "../../../sim/base/errors.ts";
import { INSTALLER, MAX_LOGO_PX, type Installer } from "../../../sim/plan/installer.ts";
import { updateUserValue, useUserValue } from "../../state/user-values.ts";
import { attempt, Button, Notice, Section, TextField } from "../../ui/index.ts";

const MAX_LOGO_BYTES = 20e6;

const change = (values: Partial<Installer>) => updateUserValue(INSTALLER, (now) => ({ ...now, ...values }));

/** Any picture that the window can show, as a PNG that is no larger than a letterhead needs. */
async function readLogo(file: File): Promise<string> {
  if (file.size > MAX_LOGO_BYTES)
    throw new InputError(`${file.name} is over ${MAX_LOGO_BYTES / 1e6} MB. Choose a smaller picture.`);
  const image = new Image();
  image.src = URL.createObjectURL(file);
  try {
    await image.decode();
  } catch {
    throw new InputError(`${file.name} cannot be read as a picture. Choose a PNG, JPEG, WebP or SVG file.`);
  } finally {
    URL.revokeObjectURL(image.src);
  }
  const fit = MAX_LOGO_PX / Math.max(image.naturalWidth, image.naturalHeight);
  const scale = file.type === "image/svg+xml" ? fit : Math.min(1, fit);
  const [width, height] = [image.naturalWidth, image.naturalHeight].map((side) =>
    Math.max(1, Math.round(scale * side)),
  );
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")!.drawImage(image, 0, 0, width, height);
  return canvas.toDataURL("image/png");
}

export function InstallerForm() {
  const { value, error } = useUserValue(INSTALLER);
  const picker = useRef<HTMLInputElement>(null);
  if (error) return <Notice severity="error">{error}</Notice>;
  if (!value) return null;
  async function takeLogo(input: HTMLInputElement) {
    const file = input.files?.[0];
    input.value = "";
    if (file) await change({ logo: await readLogo(file) });
  }
  return (
    <Section title="On every document">
      <p className="muted">Kept on this computer, for all your projects.</p>
      <TextField label="Company" layout="stacked" value={value.name} onCommit={(name) => change({ name })} />
      <TextField
        label="Address and contact"
        layout="stacked"
        multiline
        value={value.details}
        onCommit={(details) => change({ details })}
      />
      {value.logo && <img className="installer-logo" src={value.logo} alt="Your logo" />}
      <div className="row">
        <input
          ref={picker}
          hidden
          type="file"
          aria-label="Logo"
          accept="image/png,image/jpeg,image/webp,image/svg+xml"
          onChange={({ target }) => void attempt(() => takeLogo(target))}
        />
        <Button icon={ImagePlus} onClick={() => picker.current!.click()}>
          Choose a logo
        </Button>
        {value.logo && <Button onClick={() => change({ logo: null })}>Remove the logo</Button>}
      </div>
      <TextField
        label="Your usual terms"
        help="Printed above the signatures of every proposal."
        layout="stacked"
        multiline
        value={value.terms}
        onCommit={(terms) => change({ terms })}
      />
    </Section>
  );
}
