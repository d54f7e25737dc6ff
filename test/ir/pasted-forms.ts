const word = (value: number) => value.toString(16).toUpperCase().padStart(4, "0");
const periods = (timings: number[], hertz: number) => timings.map((us) => Math.round((us * hertz) / 1e6));

function prontoWords(timings: number[]) {
  return [0, 0x6d, 0, timings.length / 2, ...periods(timings, 38_029)].map(word);
}

function broadlink(timings: number[]) {
  const ticks = timings.map((us) => Math.round((us * 269) / 8192));
  const data = ticks.flatMap((count) => (count > 255 ? [0, count >> 8, count & 255] : [count]));
  return Buffer.from([0x26, 0, data.length & 255, data.length >> 8, ...data, 0, 0, 0]);
}

/** Writes pairs of mark and space as other products do. */
export const AS_PASTED = {
  Pronto: (timings: number[]) => prontoWords(timings).join(" "),
  "Pronto from a program": (timings: number[]) => `{ 0x${prontoWords(timings).join(", 0x")} }`,
  sendir: (timings: number[]) => `sendir,1:1,7,40000,1,1,${periods(timings, 40_000)}\r`,
  Broadlink: (timings: number[]) => broadlink(timings).toString("base64"),
  "Broadlink from Home Assistant": (timings: number[]) => `"b64:${broadlink(timings).toString("base64")}"`,
  "Broadlink in hex": (timings: number[]) => broadlink(timings).toString("hex"),
  "signed timings": (timings: number[]) => `[${timings.map((us, at) => (at % 2 ? -us : us))}]`,
  "unsigned timings": (timings: number[]) => timings.join(" "),
};
