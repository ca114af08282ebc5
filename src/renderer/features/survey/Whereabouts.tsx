import { MapPinCheck, Navigation2, Satellite } from "lucide-react";
import { formatLength, formatNumber, lengthUnit } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { parseLatLon } from "../../../sim/geo/coordinates.ts";
import { course, type LatLon } from "../../../sim/geo/geodesy.ts";
import { attempt, Button, Notice, Section, TextField, useUnits } from "../../ui/index.ts";
import type { GpsFix } from "./nmea.ts";
import { usePosition, useSurveyor } from "./position.ts";
import { canUseReceiver, connectReceiver, disconnectReceiver } from "./receiver.ts";

const COMPASS = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];
const POOR_HDOP = 5;
const WITHOUT_FIX = {
  listening: "Listening for the receiver…",
  noFix: "No fix yet. It needs open sky.",
  silent: "The receiver has stopped sending.",
};

export const inDegrees = ({ lat, lon }: LatLon) => `${lat.toFixed(6)}, ${lon.toFixed(6)}`;

function fixInWords(fix: GpsFix): string {
  const poor = (fix.hdop ?? 0) > POOR_HDOP ? ", poor fix" : "";
  return `${inDegrees(fix)}\n${fix.satellites === null ? "GPS" : counted(fix.satellites, "satellite")}${poor}`;
}

export function Whereabouts({ target, onPut }: { target?: LatLon; onPut(at: LatLon): unknown }) {
  const { receiver, fix, pasted, error } = useSurveyor();
  const position = usePosition();
  return (
    <Section title="Your position">
      <div className="survey-source">
        {receiver === "off" ? (
          <>
            <TextField
              label="Your coordinates"
              layout="bare"
              placeholder="Paste latitude, longitude"
              value={pasted ? inDegrees(pasted) : ""}
              onCommit={(text) =>
                useSurveyor.setState({ pasted: text.trim() ? parseLatLon(text) : null, error: null })
              }
            />
            <Button
              icon={Satellite}
              tip="A USB or Bluetooth receiver that sends NMEA"
              disabledReason={
                !canUseReceiver &&
                "This browser cannot read a GPS receiver. Chrome, Edge and the desktop app can."
              }
              onClick={() => attempt(connectReceiver)}
            >
              Use GPS
            </Button>
          </>
        ) : (
          <>
            <p className="survey-fix">{receiver === "fixed" ? fixInWords(fix!) : WITHOUT_FIX[receiver]}</p>
            <Button onClick={disconnectReceiver}>Disconnect</Button>
          </>
        )}
      </div>
      {error && <Notice severity="error">{error}</Notice>}
      {target && position && (
        <Course from={{ lat: position.lat, lon: position.lon }} target={target} onPut={onPut} />
      )}
    </Section>
  );
}

function Course({ from, target, onPut }: { from: LatLon; target: LatLon; onPut(at: LatLon): unknown }) {
  const units = useUnits();
  const { distanceM, bearingDeg } = course(from, target);
  const { symbol, metres } = lengthUnit("distance", units);
  const distance =
    distanceM < 10
      ? `${formatNumber(distanceM / metres, 1)} ${symbol}`
      : formatLength(distanceM, "distance", units);
  const arrived = distanceM < 0.05;
  return (
    <div className="survey-course">
      {arrived ? (
        <MapPinCheck aria-hidden />
      ) : (
        <Navigation2 aria-hidden style={{ rotate: `${bearingDeg}deg` }} />
      )}
      <p>
        <strong>{distance}</strong>
        {arrived
          ? "You are there"
          : `${Math.round(bearingDeg) % 360}° true, ${COMPASS[Math.round(bearingDeg / 45) % 8]}`}
      </p>
      <Button tip="Move it to where you stand" onClick={() => onPut(from)}>
        Put it here
      </Button>
    </div>
  );
}
