import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { InputError, type Progress } from "../../../sim/base/errors.ts";
import { scratchFolder } from "../../base/files.ts";
import { soilPlaces, SOILGRIDS_RATE } from "../../basemaps/online/soilgrids.ts";
import { consentedSoilAddress } from "../../basemaps/online/sources.ts";
import { onlineClients } from "../online.ts";
import { job, route } from "../route.ts";

export const routes = {
  /** Contacts nothing. */
  estimateSoilFetch: route(z.object({}), (_input, { session, preferences, host }) => {
    const places = soilPlaces(session.site().plan.fields);
    const address = consentedSoilAddress(preferences.get());
    const toFetch = places.filter((place) => !onlineClients(host).soils.held(address, place)).length;
    return { places: places.length, minutes: Math.max(0, Math.ceil(toFetch / SOILGRIDS_RATE.calls) - 1) };
  }),

  /** Imports SoilGrids' answers for the fields, as one undo step. */
  fetchSoils: job(z.object({}), async (_input, context) => {
    const { session, preferences, host, runner, transfers, signal } = context;
    const { file } = session;
    const places = soilPlaces(session.site().plan.fields);
    const progress: Progress = (fraction, text) => {
      // Turning online maps off stops it too.
      consentedSoilAddress(preferences.get());
      context.progress(fraction, text);
    };
    const answers = await onlineClients(host).soils.fetchAll(
      consentedSoilAddress(preferences.get()),
      places,
      { signal, progress },
    );
    if (session.file !== file)
      throw new InputError("Another project was opened meanwhile, so nothing was stored.");

    using scratch = scratchFolder(transfers.scratchDir);
    const files = answers.map((answer, index) => {
      const path = join(scratch.path, `${index}.json`);
      writeFileSync(path, answer);
      return { name: `SoilGrids' answer ${index + 1}`, path };
    });
    const { project, revision } = session;
    const request = { project, files, options: { update: true }, local: false, scratchDir: scratch.path };
    const { parts, error, changes } = await runner.run("import", request, { signal });
    if (error) throw new InputError(error);
    session.expectRevision(revision);
    session.edit("Fetch soils", changes);
    const { summary, notes } = parts[0];
    return { summary: summary.replace(/^.*(?:; |files, )/, ""), notes: notes.map(({ text }) => text) };
  }),
};
