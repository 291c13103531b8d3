// The server without a board: who it answers, what it serves, and what it does with files and text.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import {
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { after, before, test } from 'node:test';
import { WebSocket } from 'ws';
import { auscult, auscultJson, scratchFolder } from '../support/cli.js';
import { HOSTILE_NAME, patientWav, serve, silentWav } from './support.js';

const scratch = scratchFolder();
const data = join(scratch, 'data');
const wheezing = patientWav({ seconds: 8, wheezes: [{ frequencyHz: 300, depthCm: 6, source: 'dipole' }] });
let app;
before(async () => (app = await serve(data, '--no-board')));
after(() => app.stop());

/** Unlike fetch, this sends the path and the Host header just as they are given. */
async function statusOf(path: string, headers = {}, method = 'GET') {
  const sent = request({ host: '127.0.0.1', port: app.port, path, method, headers });
  const [response] = await once(sent.end(method === 'GET' ? undefined : '{}'), 'response');
  response.resume();
  return response.statusCode;
}

function add(content: Uint8Array, name = 'chest.wav', exam?: string) {
  return app.json('POST', `/api/files?${new URLSearchParams({ name, ...(exam && { exam }) })}`, content);
}

function editExam(id: string, edit: (text: string) => string | Buffer) {
  const path = join(data, id, 'exam.json');
  writeFileSync(path, edit(readFileSync(path, 'utf8')));
}

test('it is bound to loopback', () => assert.equal(new URL(app.origin).hostname, '127.0.0.1'));

test('only its own host names are answered', async () => {
  assert.equal(await statusOf('/api/exams'), 200);
  assert.equal(await statusOf('/api/exams', { host: `localhost:${app.port}` }), 200);
  for (const host of [`rebound.test:${app.port}`, `localhost.rebound.test:${app.port}`, 'localhost:1']) {
    assert.equal(await statusOf('/api/exams', { host }), 403, host);
  }
});

test('another site can neither read nor write', async () => {
  const count = readdirSync(data).length;
  for (const origin of ['http://other.test', 'null', 'http://127.0.0.1:1']) {
    assert.equal(await statusOf('/api/exams', { origin }), 403, origin);
    assert.equal(await statusOf('/api/exams', { origin }, 'POST'), 403, origin);
  }
  assert.equal(await statusOf('/api/exams', {}, 'POST'), 403);
  for (const site of ['cross-site', 'same-site']) {
    assert.equal(await statusOf('/api/exams', { 'sec-fetch-site': site, 'sec-fetch-dest': 'document' }), 403);
  }
  assert.equal(readdirSync(data).length, count);
  assert.equal(await statusOf('/api/exams', { origin: app.origin }, 'POST'), 201);
});

test('the live stream is only for its own page', async () => {
  const url = `ws://127.0.0.1:${app.port}/api/live`;
  for (const origin of ['http://other.test', undefined]) {
    await assert.rejects(once(new WebSocket(url, { origin }), 'open'), /403/);
  }
  const socket = new WebSocket(url, { origin: app.origin });
  const [first] = await once(socket, 'message');
  socket.close();
  assert.equal(JSON.parse(first).board.connected, false);
});

test('no path, link or entry of exam.json leads out of the data folder', async () => {
  const { id, file } = await add(wheezing);
  const sound = (exam: string, name: string) =>
    statusOf(`/api/exams/${exam}/recordings/${name}/sound?startS=0&endS=1`);
  assert.equal(await sound(id, file), 200);

  const outside = await add(wheezing);
  renameSync(join(data, outside.id), join(scratch, 'outside'));
  symlinkSync(join(scratch, 'outside'), join(data, 'link'));
  for (const exam of ['..%2Foutside', '../outside', '%2e%2e%5Coutside', 'link', 'a%00b']) {
    assert.equal(await sound(exam, file), 404, exam);
  }
  assert.equal(await sound(id, `..%2F..%2Foutside%2F${file}`), 404);
  assert.equal(await statusOf('/../package.json'), 404);
  assert.equal((await app.send('POST', '/api/files?name=a.wav&exam=..%2Foutside', wheezing)).status, 404);

  rmSync(join(data, id, file));
  symlinkSync(join(scratch, 'outside', file), join(data, id, file));
  assert.equal(await sound(id, file), 404);
  assert.equal((await app.json('GET', `/api/exams/${id}`)).recordings[0].analysis, null);

  editExam(id, (text) => text.replace(`"${file}"`, `"../../outside/${file}"`));
  assert.match(
    (await (await app.send('GET', `/api/exams/${id}`)).json()).error,
    /recordings\[0\]\.file: must name a file/,
  );
});

test('an added file is kept byte for byte under a safe name, and gets the findings of `analyze`', async () => {
  const { id, file } = await add(wheezing, '../../up.WAV');
  assert.deepEqual(readdirSync(join(data, id)).sort(), ['added-1.json', 'added-1.wav', 'exam.json']);
  assert.deepEqual(readFileSync(join(data, id, file)), wheezing);
  const [{ analysis }] = (await app.json('GET', `/api/exams/${id}`)).recordings;
  assert.ok(analysis.wheezes.length > 0);
  assert.deepEqual(analysis.wheezes, auscultJson('analyze', join(data, id, file)).wheezes);
});

test('a file that is no recording is refused by its own name, and leaves nothing', async () => {
  const entries = readdirSync(data);
  for (const [content, cause] of [
    [Buffer.from('%PDF-1.7\0\0\0 a letter'), /^cannot read letter\.pdf: /],
    [Buffer.alloc(0), /letter\.pdf: the file is empty/],
  ] as const) {
    const response = await app.send('POST', '/api/files?name=letter.pdf', content);
    assert.equal(response.status, 400);
    assert.match((await response.json()).error, cause);
  }
  assert.deepEqual(readdirSync(data), entries);
});

test('names and notes stay text in the report and the CSV', async () => {
  const { id, file } = await add(wheezing, `${HOSTILE_NAME}.wav`);
  await app.json('PATCH', `/api/exams/${id}`, {
    patient: HOSTILE_NAME,
    notes: '</title><script>alert(1)</script>',
  });
  await app.json('PATCH', `/api/exams/${id}/recordings/${file}`, { notes: '@SUM(A1)\nsecond line' });

  const report = await (await app.send('GET', `/api/exams/${id}/report.html`)).text();
  assert.doesNotMatch(report, /<script|<img src=x/);
  assert.match(report, /&lt;img src=x.*Zoë &amp; 李/);
  const csv = await (await app.send('GET', `/api/exams/${id}/findings.csv`)).text();
  assert.ok(csv.includes(`\n"'${HOSTILE_NAME.replaceAll('"', '""')}",`));
  assert.ok(csv.includes(`,"'@SUM(A1)\nsecond line",`));
});

test('the CSV leaves the counts of an unusable recording empty', async () => {
  const { id } = await add(silentWav(6));
  const [header, row] = (await (await app.send('GET', `/api/exams/${id}/findings.csv`)).text()).split('\n');
  const cell = (name: string) => row.split(',')[header.split(',').indexOf(name)];
  assert.deepEqual([cell('usable'), cell('wheezes'), cell('crackles')], ['false', '', '']);
});

test('an exam.json saved by an editor is read, and keeps fields of other programs', async () => {
  const { id } = await app.json('POST', '/api/exams', { patient: 'Zoë' });
  editExam(id, (text) =>
    Buffer.from(`\uFEFF${text.replace('{', '{"ward": 4,').replaceAll('\n', '\r\n')}`, 'utf16le'),
  );
  await app.json('PATCH', `/api/exams/${id}`, { circumferenceCm: 55 });
  const { ward, patient, circumferenceCm } = JSON.parse(readFileSync(join(data, id, 'exam.json'), 'utf8'));
  assert.deepEqual([ward, patient, circumferenceCm], [4, 'Zoë', 55]);
});

test("another program's times are read, and one without a zone gets the field and the reason", async () => {
  const { id } = await app.json('POST', '/api/exams', {});
  const createdAt = async (time: string) => {
    editExam(id, (text) => JSON.stringify({ ...JSON.parse(text), createdAt: time }));
    const { details, error } = await (await app.send('GET', `/api/exams/${id}`)).json();
    return error ?? details.createdAt;
  };
  assert.equal(await createdAt('2025-03-14 09:30:00+0100'), '2025-03-14T09:30:00+01:00');
  assert.match(await createdAt('2025-03-14T09:30:00'), /exam\.json: createdAt: must be a time with its zone/);
});

test('a newer exam.json is listed with the reason, and never rewritten', async () => {
  mkdirSync(join(data, 'newer'));
  writeFileSync(join(data, 'newer', 'exam.json'), '{"format": 2}');
  const { exams } = await app.json('GET', '/api/exams');
  assert.match(exams.find(({ id }) => id === 'newer').error, /format 2, newer than/);
  assert.equal((await app.send('PATCH', '/api/exams/newer', { notes: 'x' })).status, 400);
  assert.equal(readFileSync(join(data, 'newer', 'exam.json'), 'utf8'), '{"format": 2}');
});

test('wrong requests get their cause', async () => {
  const { id } = await app.json('POST', '/api/exams', {});
  for (const [method, path, body, cause] of [
    ['PATCH', '', { circumferenceCm: 5 }, /circumferenceCm: Too small/],
    ['PATCH', '', { sites: [] }, /Unrecognized key/],
    ['POST', '/recordings', { site: 'knee', seconds: 5 }, /site: /],
    ['POST', '/recordings', { site: 'jugulum', seconds: 5 }, /No sensor is connected/],
  ] as const) {
    assert.match((await (await app.send(method, `/api/exams/${id}${path}`, body)).json()).error, cause);
  }
});

test('a port in use is refused in one line', () => {
  const { status, stderr } = auscult('serve', '--no-board', '--data', data, '--http-port', app.port);
  assert.equal(status, 1);
  assert.match(stderr, /^auscult: cannot listen on port \d+: it is in use.*--http-port\.\n$/);
});
