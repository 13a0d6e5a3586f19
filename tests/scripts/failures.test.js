import assert from "node:assert/strict";
import { test } from "node:test";
import { exchange, Lost, verdict } from "../../assets/js/requests/failures.js";

const after = (...failures) => verdict(failures.map((how) => new Lost(how)));

test("what cannot succeed is not tried again, and its cause is named", () => {
  for (const [how, cause] of [
    [{ status: 401 }, /refuses access \(error 401\)/],
    [{ status: 403 }, /refuses access \(error 403\)/],
    [{ status: 404 }, /turned this request down \(error 404\)/],
    [{ status: 413 }, /too large/],
    [{ status: 500 }, /error 500/],
    [{ status: 504, ms: 60_000 }, /proxy gave up/],
    [{ foreign: true }, /login page/],
  ])
    assert.match(after(how).message, cause);
});

test("a server that is away gets three more tries, ever further apart", () => {
  for (const how of [{}, { status: 502 }, { status: 503 }]) {
    const waits = [1, 2, 3].map((count) => after(...Array(count).fill(how)).wait);
    assert.deepEqual(waits, [150, 700, 2000]);
    assert.match(after(how, how, how, how).message, /does not answer/);
  }
});

test("long work is started again once, and a second cut is put down to a limit", () => {
  assert.equal(after({ ms: 30_000 }).wait, 150);
  assert.equal(after({ ms: 30_000 }, { ms: 5 }).wait, 700);
  assert.match(after({ ms: 30_000 }, { ms: 30_200 }).message, /cut twice, after about 30 s/);
});

test("each way in which a reply goes wrong is told apart", async () => {
  const reply = (type, status) => async () =>
    new Response("{}", { status, headers: { "Content-Type": type } });
  const run = (send, read = (response) => response.text()) =>
    exchange(send, "application/json", read);
  assert.equal(await run(reply("application/json; charset=utf-8", 200)), "{}");
  await assert.rejects(run(reply("application/json", 403)), { status: 403, foreign: false });
  await assert.rejects(run(reply("text/html", 200)), { status: 0, foreign: true });
  const cut = () => Promise.reject(new TypeError());
  await assert.rejects(run(reply("application/json", 200), cut), { status: 0, foreign: false });
  await assert.rejects(run(cut), Lost);
});
