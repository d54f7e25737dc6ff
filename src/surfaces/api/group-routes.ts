import { frozen } from "../../frozen.js";
import { listOf, objectOf, type Schema } from "../../json/schema.js";
import { GROUP_SCHEMA } from "../../settings/automation.js";
import { GROUP_CHANGES_SCHEMA, type GroupChanges } from "../../settings/zone-changes.js";
import { type ActionParts, answerResults, RESULTS_SCHEMA } from "./results.js";
import type { Route } from "./route.js";

const GROUP_VIEW_SCHEMA: Schema = frozen({
  title: "Group",
  ...objectOf(
    {
      ...GROUP_SCHEMA.properties,
      power: { type: ["boolean", "null"], description: "Whether any zone is on" },
      volume: { type: ["integer", "null"], description: "The loudest of the zones that are on" },
      mute: { type: ["boolean", "null"], description: "Whether all that are on are muted" },
    },
    ["id", "name", "zones", "power", "volume", "mute"],
  ),
});

export const GROUP_ROUTES: readonly Route<ActionParts>[] = frozen([
  {
    method: "GET",
    path: "/api/groups",
    summary: "Every group",
    access: "control",
    pass: "group",
    responses: { 200: listOf(GROUP_VIEW_SCHEMA) },
    handle: ({ actions: { groups } }, call) => call.jsonList(groups.all, (group) => groups.describe(group)),
  },
  {
    method: "GET",
    path: "/api/groups/{id}",
    summary: "One group",
    access: "control",
    pass: "group",
    responses: { 200: GROUP_VIEW_SCHEMA },
    handle: ({ actions: { groups } }, call) =>
      call.json(200, groups.describe(groups.named(call.param("id")))),
  },
  {
    method: "PATCH",
    path: "/api/groups/{id}",
    summary:
      "Sets controls of a group's zones. A volume is the loudest zone's, and the others keep their distance",
    access: "control",
    pass: "group",
    body: GROUP_CHANGES_SCHEMA,
    responses: { 200: RESULTS_SCHEMA },
    handle({ actions }, call) {
      const group = actions.groups.named(call.param("id"));
      const set = call.body as GroupChanges;
      actions.groups.check(group, set);
      actions.run([{ group: group.id, set }], answerResults(call), call.origin);
    },
  },
  {
    method: "POST",
    path: "/api/all-off",
    summary: "Switches every zone off",
    access: "control",
    responses: { 200: RESULTS_SCHEMA },
    handle: ({ actions }, call) => actions.allOff(answerResults(call), call.origin),
  },
]);
