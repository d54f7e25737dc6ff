import { CONTROL_NAMES } from "../../drivers/controls.js";
import { frozen } from "../../frozen.js";
import { listOf, objectOf, type Schema } from "../../json/schema.js";
import type { History } from "../../rack/history/history.js";
import { ORIGIN_KINDS } from "../../rack/origin.js";
import type { Route } from "./route.js";

const CHANGE_SCHEMA: Schema = frozen(
  objectOf(
    {
      zone: { type: "string" },
      control: { type: "string", enum: CONTROL_NAMES },
      to: { type: ["boolean", "integer", "string"] },
      secondsAgo: { type: "integer" },
      by: objectOf({ kind: { type: "string", enum: ORIGIN_KINDS }, name: { type: "string" } }, ["kind"]),
    },
    ["zone", "control", "to", "secondsAgo", "by"],
  ),
);

export const HISTORY_ROUTES: readonly Route<{ readonly history: History | undefined }>[] = frozen([
  {
    method: "GET",
    path: "/api/history",
    summary: "The latest changes of rooms, newest first, with who made each",
    access: "admin",
    query: { zone: { type: "string", description: "Only this zone's" } },
    responses: { 200: listOf(CHANGE_SCHEMA) },
    handle({ history }, call) {
      const zone = call.query("zone");
      call.jsonList(history?.places() ?? [], (place) => {
        const change = history?.entry(place);
        return !zone || change?.zone === zone ? change : undefined;
      });
    },
  },
]);
