import { expect, it } from "vitest";
import { addUsMeasures } from "../../../src/renderer/ui/note-units.ts";

it.each([
  ["No depth given; assumed 0.3 m.", "No depth given; assumed 0.3 m (11.8 in)."],
  ["A mast of 6 m, 3,048 m away", "A mast of 6 m (19.7 ft), 3,048 m (1.89 mi) away"],
  ["No texture from 127 to 254 cm, so", "No texture from 127 to 254 cm (50 to 100 in), so"],
  ["No soil on 10 ha", "No soil on 10 ha (24.71 ac)"],
])("adds US measures to: %s", (note, expected) => expect(addUsMeasures(note)).toBe(expected));

it.each([
  "within 5 cm (2 in) of",
  'The soil "Top 30 cm" is unused',
  "CAF3 m",
  "and 3 more",
  "2 m/s",
  "0.3 m³",
])("leaves alone: %s", (note) => expect(addUsMeasures(note)).toBe(note));
