import { MapPinCheck, Navigation2, Satellite } from "lucide-react";
import { useState } from "react";
import { formatLength, formatNumber, lengthUnit } from "../../../sim/base/units.ts";
import { counted } from "../../../sim/base/words.ts";
import { parseLatLon } from "../../../sim/geo/coordinates.ts";
import { course, type LatLon } from "../../../sim/geo/geodesy.ts";
import type { PlanNode } from "../../../sim/plan/plan.ts";
import { attempt, Button, Dialog, Notice, Section, TextField, useUnits } from "../../ui/index.ts";
import type { GpsFix } from "./nmea.ts";
import { usePosition, useSurveyor } from "./position.ts";
import { canUseReceiver, connectReceiver, disconnectReceiver } from "./receiver.ts";

const COMPASS = ["north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west"];
/** A longer move is more likely the wrong node, or a mistyped position, than a better spot. */
const USUAL_MOVE_M = 100;
const POOR_HDOP = 5;
const WITHOUT_FIX = {
  listening: "Listening for the receiver…",
  noFix: "No fix yet. It needs open sky.",
  silent: "The receiver has gone silent.",
};

export const inDegrees = ({ lat, lon }: LatLon) => `${lat.toFixed(6)}, ${lon.toFixed(6)}`;

function fixInWords(fix: GpsFix): string {
  const poor = (fix.hdop ?? 0) > POOR_HDOP ? ", poor fix" : "";
  return `${inDegrees(fix)}\n${fix.satellites === null ? "GPS" : counted(fix.satellites, "satellite")}${poor}`;
}

export function Whereabouts({ node, onPut }: { node?: PlanNode; onPut(at: LatLon): unknown }) {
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
      {node && position && (
        <Course from={{ lat: position.lat, lon: position.lon }} node={node} onPut={onPut} />
      )}
    </Section>
  );
}

function Course({ from, node, onPut }: { from: LatLon; node: PlanNode; onPut(at: LatLon): unknown }) {
  const units = useUnits();
  const [asking, setAsking] = useState(false);
  const { distanceM, bearingDeg } = course(from, node);
  const { symbol, metres } = lengthUnit("distance", units);
  const distance =
    distanceM < 10
      ? `${formatNumber(distanceM / metres, 1)} ${symbol}`
      : formatLength(distanceM, "distance", units);
  const arrived = distanceM < 0.05;
  const put = () => {
    setAsking(false);
    return attempt(() => onPut(from));
  };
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
          ? "You are at the node"
          : `${Math.round(bearingDeg) % 360}° true, ${COMPASS[Math.round(bearingDeg / 45) % 8]}`}
      </p>
      <Button
        tip="Move the node to where you stand"
        onClick={() => (distanceM > USUAL_MOVE_M ? setAsking(true) : put())}
      >
        Put it here
      </Button>
      {asking && (
        <Dialog
          title="Move it that far?"
          onClose={() => setAsking(false)}
          footer={
            <>
              <Button onClick={() => setAsking(false)}>Leave it</Button>
              <Button variant="primary" onClick={put}>
                Move it
              </Button>
            </>
          }
        >
          The plan has {node.name} {distance} from you. Check that this is the right node.
        </Dialog>
      )}
    </div>
  );
}
