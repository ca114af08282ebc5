import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { NmeaReader } from "../../../../src/renderer/features/survey/nmea.ts";
import { ggaAt, mutated, sentence } from "../../../support/surveys.ts";

const read = (text) => new NmeaReader().push(text);
const GGA = "$GPGGA,123519,4807.038,N,01131.000,E,1,08,0.9,545.4,M,46.9,M,,*47\r\n";
const MUNICH = { lat: expect.closeTo(48.1173, 9), lon: expect.closeTo(11 + 31 / 60, 9) };

describe("NMEA", () => {
  it("reads degrees and minutes, satellites and precision", () => {
    expect(read(GGA)).toEqual([{ ...MUNICH, satellites: 8, hdop: 0.9 }]);
  });

  it.each([
    "GNRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230394,003.1,W",
    "BDRMC,123519,A,4807.038,N,01131.000,E,022.4,084.4,230394,003.1,W,D",
    "GAGLL,4807.038,N,01131.000,E,123519,A,A",
    "GNGNS,123519,4807.038,N,01131.000,E,NA,10,1.1,545.4,46.9,,",
  ])("reads %s", (body) => expect(read(sentence(body))).toMatchObject([MUNICH]));

  it.each([
    "GPGGA,123519,,,,,0,00,99.9,,,,,,",
    "GPGGA,123519,4807.038,N,01131.000,E,0,00,,,,,,,",
    "GPGGA,123519,4807.038,N,01131.000,E,6,00,,,,,,,",
    "GPGGA,123519,0000.000,N,00000.000,E,1,04,,,,,,,",
    "GPGGA,123519,4867.038,N,01131.000,E,1,04,,,,,,,",
    "GPGGA,123519,9107.038,N,01131.000,E,1,04,,,,,,,",
    "GPRMC,123519,V,4807.038,N,01131.000,E,,,230394,,",
    "GPRMC,123519,A,4807.038,N,01131.000,E,,,230394,,,E",
    "GPGLL,4807.038,N,01131.000,E,123519,V",
    "GNGNS,123519,4807.038,N,01131.000,E,NN,00,,,,,",
  ])("takes %s for no fix", (body) => expect(read(sentence(body))).toEqual([null]));

  it("keeps a fix through the GNS sentences of single systems, which have no mode", () => {
    const bodies = [
      "GNGNS,123519,4807.038,N,01131.000,E,DA,14,0.9,545.4,46.9,,",
      "GPGNS,123519,,,,,,8,,,,10.5,23",
    ];
    const fixes = read([...bodies, "GNGLL,4807.038,N,01131.000,E,123519,A,A"].map(sentence).join(""));
    expect(fixes).toMatchObject([MUNICH, { ...MUNICH, satellites: 14 }]);
  });

  it("ignores wrong and missing checksums, other sentences and makers' own", () => {
    const others = ["GPGSV,1,1,00", "PGRMC,123519,A,4807.038,N,01131.000,E"].map(sentence).join("");
    expect(read(GGA.replace("4807", "4907") + GGA.replace("*47", "") + others)).toEqual([]);
  });

  it("gives the same positions in any hemisphere, however the stream is cut", async () => {
    const position = fc.record({
      lat: fc.integer({ min: -8999, max: 8999 }),
      lon: fc.integer({ min: -17999, max: 17999 }),
    });
    await fc.assert(
      fc.property(fc.array(position, { maxLength: 5 }), fc.integer({ min: 1, max: 90 }), (whole, size) => {
        const places = whole.map(({ lat, lon }) => ({ lat: lat / 100 + 0.001, lon: lon / 100 + 0.001 }));
        const stream = `31.000,E*4F\r\n\xb5b\0${places.map(ggaAt).join("")}`;
        const reader = new NmeaReader();
        const fixes = stream.match(new RegExp(`.{1,${size}}`, "gs")).flatMap((chunk) => reader.push(chunk));
        expect(fixes).toMatchObject(
          places.map(({ lat, lon }) => ({ lat: expect.closeTo(lat, 7), lon: expect.closeTo(lon, 7) })),
        );
      }),
      { seed: 1 },
    );
  });

  it("never gives a position off the globe for a damaged sentence, and reads the next one", () => {
    for (let seed = 0; seed < 2000; seed++) {
      const damaged = seed % 2 ? mutated(GGA, seed) : sentence(mutated(GGA.slice(1, -5), seed));
      const fixes = read(damaged + GGA);
      expect(fixes.filter((fix) => fix && !(Math.abs(fix.lat) <= 90 && Math.abs(fix.lon) <= 180))).toEqual(
        [],
      );
      expect(fixes.at(-1)).toMatchObject(MUNICH);
    }
  });
});
