import { serve } from "../support/command-line.js";

export const ROOMS = [
  ...["Kitchen", "Dining room", "Living room", "Study", "Hall", "Conservatory"],
  ...["Kids bedroom east", "Kids bedroom west", "Main bedroom", "Bathroom", "Guest room", "Landing"],
  ...["Patio", "Pool", "Garage", "Workshop", "Gym", "Sauna"],
  ...["Library", "Cellar", "Laundry", "Porch", "Studio", "Games room"],
];
const DEVICES = { house: "htd-lync12", wing: "russound-cav66", annex: "htd-mca66" };
const idOf = (room: string) => {
  const at = ROOMS.indexOf(room);
  return at < 12 ? `house-${at + 1}` : `${at < 18 ? "wing" : "annex"}-${(at % 6) + 1}`;
};
const scene = (name: string) => ({
  id: name.replace(" ", "-"),
  name,
  do: [{ zone: "house-2", set: { power: true } }],
});

/** 24 rooms on three makes, which have the radio under different numbers. These rooms play it at 30. */
export async function serveBigHouse(...playing: string[]) {
  const box = await serve({
    version: 1,
    name: "Orchard House",
    ports: Object.keys(DEVICES).map((id) => ({ id, type: "simulator" })),
    devices: Object.entries(DEVICES).map(([id, model], at) => ({
      id,
      model,
      port: id,
      sources: [{ source: at + 2, name: "Radio" }],
    })),
    zones: ROOMS.map((name) => ({ id: idOf(name), name })),
    groups: [{ id: "outside", name: "Outside", zones: ["wing-1", "wing-2"] }],
    scenes: ["Sunday breakfast", "Dinner party", "Good night"].map(scene),
  });
  const path = (room: string) => `/api/zones/${idOf(room)}`;
  for (const room of ["Landing", "Sauna", "Games room"]) await box.until(path(room), { power: false });
  for (const room of playing)
    await box.request("PATCH", path(room), { power: true, source: "Radio", volume: 30 });
  return Object.assign(box, { path });
}
