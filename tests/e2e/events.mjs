// The station's event stream, as a page gets it.
import assert from "node:assert/strict";
import { once } from "node:events";
import { get } from "node:http";

/** Yields the state of each event, until the station ends the stream or the loop is left. */
export async function* watch(station, headers) {
  const request = get(`${station.url}/api/v1/events`, { headers, agent: false });
  try {
    const [response] = await once(request, "response");
    assert.equal(response.statusCode, 200);
    let rest = "";
    for await (const chunk of response.setEncoding("utf8")) {
      const events = (rest + chunk).split("\n\n");
      rest = events.pop();
      for (const event of events) {
        const data = event.match(/^event: station\ndata: (.*)/m)?.[1];
        if (data) yield JSON.parse(data);
      }
    }
  } finally {
    request.destroy();
  }
}
