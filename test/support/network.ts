// In a test file that imports this, msw answers every request, and none is sent. One that has no handler fails its test.
import { scriptedHandlers } from "guiderail/testing";
import { http } from "msw";
import { setupServer } from "msw/node";
import { afterAll, afterEach, expect } from "vitest";

/** A client may swallow the error, so the addresses are checked after each test. */
export const unhandled = [];

export const network = setupServer(
  http.all("*", ({ request }) => {
    unhandled.push(request.url);
    return Response.error();
  }),
);
network.listen({ onUnhandledRequest: "error" });

afterEach(() => {
  network.resetHandlers();
  expect(unhandled.splice(0), "requests that no handler answered").toEqual([]);
});
afterAll(() => network.close());

/** Scripts the replies of an address. `server` is the value of their header of that name. */
export function intercept(replies, { baseURL = "http://own.test", server, ...options } = {}) {
  const named = (resolve) => async (info) => {
    const response = await resolve(info);
    response.headers.set("server", server);
    return response;
  };
  const withServer = { post: (path, resolve) => http.post(path, named(resolve)) };
  const { handlers, requests } = scriptedHandlers(server ? withServer : http, replies, { baseURL, ...options });
  network.use(...handlers);
  return { baseURL, requests };
}
