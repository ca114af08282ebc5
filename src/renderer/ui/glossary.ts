const entry = (title: string, text: string) => ({ title, text });

/** The terms of the interface, for someone who knows soils but not radio. */
export const GLOSSARY = {
  ack: entry(
    "Acknowledgement (ACK)",
    "A gateway's reply that a reading arrived. A node that asks for one sends again when none comes. Replies cost battery, and a gateway hears nothing while it sends.",
  ),
  airtime: entry(
    "Airtime",
    "How long a radio spends sending. Longer messages drain the battery faster and collide more often.",
  ),
  antenna: entry(
    "Antenna direction",
    "An upright buried antenna sends equally to all sides. One laid flat reaches farther along its axis and less far across it, so it has to be aimed.",
  ),
  bandwidth: entry(
    "Bandwidth",
    "The width of a radio channel. Wider is faster but reaches less far. Nearly all networks use 125 kHz.",
  ),
  batteryLife: entry(
    "Battery life",
    "Years until the battery is flat, from sending, listening, sleeping, measuring and self-discharge.",
  ),
  bulkDensity: entry("Bulk density", "The mass of dry soil in a volume of undisturbed ground."),
  calibration: entry("Calibration", "Fitting the predictions to signal strengths measured on your own site."),
  chance: entry(
    "Chance",
    "How likely a node's link is to carry 80% of its messages once it is installed. It allows for the model's error on the whole site, at the node's own place, and in the terrain. Those spreads come from a few small field sets.",
  ),
  codingRate: entry(
    "Coding rate",
    "How much of a message is data and how much is error correction. LoRaWAN uses 4/5.",
  ),
  collision: entry(
    "Collision",
    "Two messages that overlap in time on one channel. The weaker is lost, and often both are.",
  ),
  db: entry(
    "Decibel (dB, dBm)",
    "A ratio of power: 3 dB is double and 10 dB is ten times. dBm is power compared with one milliwatt, so 20 dBm is 100 mW.",
  ),
  delivered: entry(
    "Delivered",
    "The share of readings that reach a gateway, whether or not the node hears that they did.",
  ),
  der: entry(
    "DER",
    "Data extraction rate: the share of readings that get through, from 0 to 1. A reading that asks for an acknowledgement counts only when the node receives it. A node needs 0.8 or more.",
  ),
  device: entry(
    "Device",
    "The make of sensor. Picking one sets the power, payload and mounting that its maker states, and leaves the rest as it is.",
  ),
  dutyCycle: entry(
    "Duty cycle",
    "The share of the time for which a radio may send. Some regions limit it by law, often to 1%.",
  ),
  dwell: entry(
    "Dwell limit",
    "Some regions allow one message to last 0.4 s at most. That rules out the slowest, farthest-reaching spreading factors.",
  ),
  eui: entry(
    "EUI",
    "The 16-digit identifier on a device's label. It matches a network server's logs to the plan.",
  ),
  extraLoss: entry(
    "Extra loss",
    "A loss added to every link, for what the models miss on this site. Calibration sets it from measurements.",
  ),
  fading: entry(
    "Fading",
    "How much the signal varies from one message to the next, as a standard deviation.",
  ),
  fresnel: entry(
    "Fresnel zone",
    "The cigar-shaped space around the straight line between two antennas. Ground or trees inside it weaken the signal, even when the line itself is clear.",
  ),
  gain: entry(
    "Antenna gain (dBi)",
    "How well an antenna concentrates the signal. It is on the antenna's data sheet.",
  ),
  gateway: entry(
    "Gateway",
    "The receiver on a mast or a roof that hears the nodes and passes their readings to the internet.",
  ),
  headroom: entry(
    "Headroom",
    "The signal that a node has to spare at its best gateway, at the slowest rate that it may use. More signal always means more headroom, so this is the figure to compare.",
  ),
  linkBudget: entry(
    "Link budget",
    "The signal's account: the power sent, plus antenna gains, less each loss on the way. What is left above the receiver's sensitivity is the margin.",
  ),
  linkModel: entry(
    "Link model",
    "The physics that predicts the loss. Half-space follows the wave through each soil layer and the surface, and is the one to plan with. The others serve to compare with published studies.",
  ),
  margin: entry(
    "Margin",
    "How much stronger the signal is than the weakest that the gateway can read, at the rate that the node uses. Below 0 dB most messages are lost. A reserve covers what no model knows about your site.",
  ),
  mast: entry(
    "Mast height",
    "The height of the gateway's antenna above the ground. For buried nodes, raising it is often the cheapest way to reach farther.",
  ),
  moisture: entry(
    "Dry, typical and wet",
    "The three water contents of each soil layer. Water absorbs the signal, so plan for wet. A texture sets dry to the wilting point, typical to field capacity, and wet midway from there to saturation.",
  ),
  mounting: entry(
    "Mounting",
    "Where the radio's antenna is. Buried, it is clear of machinery but loses most of its signal. Laid flat, it reaches farther in one direction. At the surface or on a post it reaches farthest, with the probe on a cable.",
  ),
  node: entry("Node", "A soil sensor with its radio and battery."),
  pathLoss: entry(
    "Path loss",
    "All that the signal loses between node and gateway: in the soil, at the surface, over the distance, and to hills, crops and obstacles.",
  ),
  payload: entry("Payload", "The size of one reading, without LoRaWAN's own header."),
  permittivity: entry(
    "Permittivity",
    "How much a soil slows and absorbs radio waves. It is worked out from water content and texture.",
  ),
  region: entry(
    "Radio region",
    "The frequencies, power and airtime that your country allows. It has to match the devices that you buy.",
  ),
  rssi: entry("RSSI", "The strength of a received message, in dBm. Nearer to zero is stronger."),
  salinity: entry(
    "Salinity (bulk EC)",
    "The soil's conductivity as a probe measures it in place. Salt absorbs the signal. A laboratory's saturation extract (ECe) reads several times higher, so do not enter that.",
  ),
  scatter: entry(
    "Scatter",
    "Nodes drawn at random over a disc, anew for each run. It serves studies of traffic, where exact places do not matter.",
  ),
  scenario: entry("Scenario", "One version of the plan. A project can hold several, to compare."),
  seed: entry("Seed", "The start of the random numbers. The same plan and seed always give the same result."),
  sensitivity: entry(
    "Sensitivity",
    "The weakest signal that a receiver can read. It improves with each step of spreading factor.",
  ),
  sf: entry(
    "Spreading factor (SF)",
    "How slowly a node speaks, from 7 to 12. Each step gains about 2.5 dB, and nearly doubles the airtime and the energy of a message.",
  ),
  snr: entry(
    "SNR",
    "The signal compared with the background noise, in dB. LoRa can still be read some way below zero.",
  ),
  soilLoss: entry(
    "Loss in soil",
    "How much signal this soil absorbs over each metre or foot. Each 10 dB leaves a tenth of the power.",
  ),
  status: entry(
    "Reliable, marginal, failing",
    "A reliable node gets at least 80% of its readings through and has the required margin in reserve. A marginal one gets them through without that reserve, or its result is not sure. A failing one gets under 80% through.",
  ),
  terrainGain: entry(
    "Terrain gain",
    "A slope that faces the gateway can give a buried node more signal than level ground would. Such gains rest on exact heights, so a cautious design leaves them out and still counts every loss.",
  ),
  texture: entry(
    "Texture",
    "The USDA class, by sand and clay content. Picking one fills in typical values, which you can replace with measured ones.",
  ),
  tillage: entry("Tillage depth", "How deep the implements go. A node above that depth may be struck."),
  txPower: entry(
    "Transmit power",
    "How strongly a radio sends. More reaches farther and drains the battery faster. The region sets a limit.",
  ),
  uplink: entry("Uplink", "One message from a node. A reading takes several when it has to be sent again."),
  vwc: entry(
    "Water content",
    "The share of the soil's volume that is water. It matters more to the signal than any other property of the soil.",
  ),
  working: entry(
    "Expected to work",
    "The sum of the nodes' chances, with the range that holds nine outcomes in ten. It is wide because an error for the whole site moves all nodes together. A pilot, a few nodes buried and tested first, measures that error.",
  ),
};

export type Term = keyof typeof GLOSSARY;
