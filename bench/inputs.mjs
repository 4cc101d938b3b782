// The benchmark's inputs, computed here so that nothing large is kept in the repository.

export const BOOST = {
  boost_pfc: {
    mains_peak_v: 325,
    output_v: 400,
    switching_hz: 500e3,
    inductor: "(220uH + 0.2ohm) || 12kohm || 15pF",
    capacitor: "1uF + 25mohm + 10nH",
    heatsink: "12pF",
    earth: "30nF + 0.1ohm + 6nH",
  },
};

/** @type {(index: number) => {y: number, x: number, cm: number, dm: number}} In nF, nF, mH and µH. */
const values = (index) => ({
  y: 1 + (index % 10),
  x: 100 + (index % 901),
  cm: 2 + (index % 13),
  dm: 10 + (index % 47),
});

/** @type {(index: number) => FilterFit.Filter} */
export function circuitFilter(index) {
  const { y, x, cm, dm } = values(index);
  const across = { x: `${x}nF + 30mohm + 12nH` };
  const choke = { cm: `${cm}mH || 40kohm || 6pF`, dm: `(${dm}uH + 80mohm) || 5kohm || 6pF` };
  return { name: `F${index}`, circuit: [{ y: `${y}nF + 0.15ohm + 4nH` }, across, { choke }, across] };
}

/** @type {(index: number) => string} The same filter for ngspice at its cheapest: two ladders, at the 60 harmonics. */
export function circuitDeck(index) {
  const { y, x, cm, dm } = values(index);
  /** @type {(name: string, node: string, farad: string, ohm: number, henry: string) => string} */
  const shunt = (name, node, farad, ohm, henry) =>
    `C${name} ${node} ${name}1 ${farad}\nR${name} ${name}1 ${name}2 ${ohm}\nL${name} ${name}2 0 ${henry}`;
  return `filter ${index}
V1 s 0 ac 1
Lb s s1 220u\nRb s1 d 0.2\nRp s d 12k\nCp s d 15p
${shunt("in", "d", "1u", 0.025, "10n")}
${shunt("yd", "d", `${y / 2}n`, 0.3, "8n")}
${shunt("xa", "d", `${x}n`, 0.03, "12n")}
Ld d d1 ${dm}u\nRd d1 dm 0.08\nRdp d dm 5k\nCdp d dm 6p
${shunt("xb", "dm", `${x}n`, 0.03, "12n")}
Rdl dm 0 100\nLdl dm 0 100u
Ch s c 12p
${shunt("e", "c", "30n", 0.1, "6n")}
${shunt("yc", "c", `${y * 2}n`, 0.075, "2n")}
Lc c cm ${cm}m\nRc c cm 40k\nCc c cm 6p\nRcl cm 0 25\nLcl cm 0 25u
.control
ac lin 60 500k 30meg
let level = db((mag(v(dm)) / 2 + mag(v(cm))) * ${Math.sqrt((4 / Math.PI) * 325 * 400 - 325 ** 2) / Math.SQRT2} * 500k / mag(frequency)) + 120
print vecmin(46 + 4 * (mag(frequency) gt 5.1meg) - level)
quit
.endc
.end
`;
}

/** @type {(points: number, variant: number) => string} A passive low-pass, with every digit; `variant` makes it a new file. */
export function fourPort(points, variant) {
  const rows = ["# Hz S RI R 50"];
  for (let point = 0; point < points; point++) {
    const hz = 1e4 * 1e4 ** (point / (points - 1));
    const pass = 0.6 / (1 + hz / (2e4 + variant));
    for (let row = 0; row < 4; row++) {
      const terms = [0, 1, 2, 3].flatMap((column) => {
        const size = row === column ? 0.3 : pass * (Math.abs(row - column) === 2 ? 1 : 0.011 + 0.001 * (row + column));
        const phase = Math.log(hz) * (0.2 + 0.01 * (row + column));
        return [size * Math.cos(phase), size * Math.sin(phase)].map((part) => part.toExponential(16).padStart(25));
      });
      rows.push(`${row === 0 ? hz.toExponential(16) : ""} ${terms.join(" ")}`);
    }
  }
  return `${rows.join("\n")}\n`;
}

/** @type {(points: number, seed: number) => string} A ragged scan from 150 kHz to 30 MHz. */
export function scan(points, seed) {
  const rows = Array.from({ length: points }, (_, point) => {
    const hz = 150e3 + (29.85e6 * point) / (points - 1);
    return `${hz.toFixed(1)},${(110 - 20 * Math.log10(hz / 150e3) + 9 * Math.sin(point * point * seed)).toFixed(2)}`;
  });
  return `Frequency (Hz),Level (dBuV)\n${rows.join("\n")}\n`;
}

/** @type {(points: number, filter: FilterFit.Filter, files?: FilterFit.Project["files"]) => FilterFit.Project} */
export function scanProject(points, filter, files = {}) {
  const dm = { impedance: "1uF + 25mohm + 10nH", noise: { file: "dm.csv" } };
  const cm = { impedance: "30nF + 0.1ohm + 6nH", noise: { file: "cm.csv" } };
  const scans = { "dm.csv": { text: scan(points, 1) }, "cm.csv": { text: scan(points, 2) } };
  return { format: 1, converter: { measured: { dm, cm } }, filters: [filter], files: { ...files, ...scans } };
}

/** @type {(points: number, gainDb: (hz: number) => number) => string} Harmonics of 100 kHz over an analyser's floor. */
function harmonicScan(points, gainDb) {
  const stepHz = 29.85e6 / (points - 1);
  const rows = Array.from({ length: points }, (_, point) => {
    const hz = 150e3 + stepHz * point;
    const offTuneHz = Math.abs(hz - 100e3 * Math.round(hz / 100e3));
    const peak = 75 - 12 * Math.log10(hz / 150e3) + gainDb(hz) + 0.5 * Math.sin(point * point);
    return `${hz.toFixed(1)},${Math.max(peak - 6 * (offTuneHz / 4500) ** 2, 12 + Math.sin(point * point)).toFixed(2)}`;
  });
  return `Frequency (Hz),Level (dBuV)\n${rows.join("\n")}\n`;
}

/** @type {(points: number, hasParasitics: boolean) => FilterFit.Project} Three line scans: as fitted, and with an X or Y added. */
export function trialsProject(points, hasParasitics) {
  /** @type {(value: string, parasitics: string) => string} */
  const part = (value, parasitics) => (hasParasitics ? `${value} ${parasitics}` : value);
  /** @type {(value: string) => FilterFit.Stage} */
  const x = (value) => ({ x: part(value, "+ 30mohm + 12nH") });
  /** @type {(value: string) => FilterFit.Stage} */
  const y = (value) => ({ y: part(value, "+ 0.2ohm + 8nH") });
  const choke = { choke: { cm: part("5mH", "|| 20kohm || 10pF"), dm: part("40uH", "|| 5kohm || 10pF") } };
  const fitted = [y("1nF"), choke, x("220nF")];
  /** @type {(hz: number) => number} */
  const dmShare = (hz) => 1 / (1 + (hz / 8e5) ** 4);
  /** @type {(dm: number, cm: number) => {text: string}} By the share of each mode's power that is left. */
  const scanLeaving = (dm, cm) => ({
    text: harmonicScan(points, (hz) => 10 * Math.log10(dm * dmShare(hz) + cm * (1 - dmShare(hz)))),
  });
  const more_scans = [
    { fitted: { circuit: [...fitted, x("1uF")] }, line: { file: "x.csv" } },
    { fitted: { circuit: [y("4.7nF"), ...fitted] }, line: { file: "y.csv" } },
  ];
  return {
    format: 2,
    converter: { measured: { kind: "offline", fitted: { circuit: fitted }, line: { file: "lab.csv" }, more_scans } },
    filters: [{ circuit: [y("3.3nF"), choke, x("680nF")] }],
    files: { "lab.csv": scanLeaving(1, 1), "x.csv": scanLeaving(0.03, 1), "y.csv": scanLeaving(1, 0.1) },
  };
}

/** @type {(count: number, variant: number) => FilterFit.Project} Four kinds of part, each over two decades, at ragged prices. */
export function partsProject(count, variant) {
  /** @type {((size: number) => [FilterFit.Stage, number])[]} */
  const kinds = [
    (size) => [{ x: `${33 * size}nF + 30mohm + 12nH` }, 0.1],
    (size) => [{ y: `${0.33 * size}nF + 0.15ohm + 6nH` }, 0.05],
    (size) => [{ series: `${3 * size}uH || 5kohm || 8pF` }, 0.3],
    (size) => [{ choke: { cm: `${0.4 * size}mH || 40kohm || 10pF`, dm: `${4 * size}uH || 5kohm || 6pF` } }, 0.4],
  ];
  const parts = Array.from({ length: count }, (_, index) => {
    const size = Number((100 ** (Math.floor(index / 4) / (count / 4 - 1))).toPrecision(3));
    const [stage, price] = kinds[index % 4](size);
    return { name: `P${index}`, price: price * size ** 0.6 * (1 + 0.3 * Math.sin(index * index + variant)), ...stage };
  });
  const setup = { detector: /** @type {const} */ ("quasi-peak"), design_margin_db: 6, supply_v: 230 };
  return { ...scanProject(2000, {}), format: 2, setup, filters: [], parts };
}

/** @type {(variant: number) => FilterFit.Project} */
export const flybackProject = (variant) => ({
  format: 2,
  setup: { limit: "cispr32-b", leakage_budget_a: 0.25e-3 },
  converter: { flyback: { input_v: 230, output_v: 19, output_w: 65 + variant, switching_hz: 65e3 } },
});

/**
 * A boost PFC at 65 kHz on a LISN, as an 8-bit scope records it at 100 MS/s: the ripple follows the mains, the edges
 * ring at 13 MHz, and the switching stops near the zero crossings. It uses nothing outside itself, so a page can run it.
 * @type {(count: number) => Float64Array}
 */
export const converterCapture = (count) => {
  const volts = new Float64Array(count);
  let [ripple, ringing, ringingSlope, lastNode, seed] = [0, 0, 0, 0, 1];
  const uniform = () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
  const turn = (2 * Math.PI * 13e6) / 100e6;
  for (let index = 0; index < count; index++) {
    const mains = Math.abs(325 * Math.sin((2 * Math.PI * 50 * index) / 100e6 + 1));
    const phase = ((65e3 * index) / 100e6) % 1;
    // Each edge takes 50 ns.
    const high = Math.max(0, Math.min(1, Math.min(phase, mains / 400 - phase) / (50e-9 * 65e3)));
    const node = mains < 40 ? mains : 400 * high;
    ripple += 1e-5 * (node - mains) - 1e-3 * ripple;
    ringingSlope += 2e-3 * (node - lastNode) - turn * turn * ringing - 0.04 * ringingSlope;
    ringing += ringingSlope;
    lastNode = node;
    const step = 4 / 256;
    volts[index] = step * Math.round((ripple + ringing) / step + uniform() + uniform());
  }
  return volts;
};
