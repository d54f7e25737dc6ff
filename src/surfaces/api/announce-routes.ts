import { frozen } from "../../frozen.js";
import type { Announcements } from "../../rack/announce/announcements.js";
import { type Announcement, ANNOUNCEMENT_SCHEMA } from "../../settings/automation.js";
import { answerResults, RESULTS_SCHEMA } from "./results.js";
import type { Route } from "./route.js";

interface AnnounceParts {
  readonly announcements: Announcements | undefined;
}

export const ANNOUNCE_ROUTES: readonly Route<AnnounceParts>[] = frozen([
  {
    method: "POST",
    path: "/api/announce",
    summary: "Plays a source in some rooms for a while, and puts them back. It answers once they are ready",
    access: "control",
    body: ANNOUNCEMENT_SCHEMA,
    responses: { 200: RESULTS_SCHEMA },
    handle({ announcements }, call) {
      const answer = answerResults(call);
      announcements?.start(call.body as Announcement, (results) => answer(results, undefined), call.origin);
    },
  },
  {
    method: "DELETE",
    path: "/api/announce",
    summary: "Ends the announcement now, if there is one",
    access: "control",
    responses: { 204: {} },
    handle({ announcements }, call) {
      announcements?.end();
      call.empty(204);
    },
  },
]);
