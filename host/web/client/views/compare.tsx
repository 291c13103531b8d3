// Two examinations side by side, site by site, such as before and after a bronchodilator.
import type { VNode } from 'preact';
import { describeWheezes } from '../../../analysis/format.js';
import {
  examTitle,
  recordingAt,
  recordingName,
  siteOutcomes,
  type ExamFindings,
  type RecordingFindings,
} from '../../../exam/types.js';
import { SITES } from '../../../locate/chest.js';
import { fittingScale } from '../../../report/levels.js';
import { ChestMap } from '../../../report/views/chest-map.js';
import { Overview } from '../../../report/views/findings.js';
import { SpectrogramKey } from '../../../report/views/spectrogram.js';
import { capitalised, describeRate, formatDate } from '../../../report/wording.js';
import { examUrl, revision, useLoaded } from '../api.js';
import { Pending } from '../parts/pending.js';
import { RecordedSpectrogram, useLevels } from '../parts/recorded.js';
import { go, link, route } from '../route.js';
import { startExam, useExams } from './exams.js';

type Pair = (RecordingFindings | undefined)[];

const SIDES = ['Earlier', 'Later'];
const COMPARED = { Wheezes: describeWheezes, Breathing: describeRate };

/** Recordings without a site are paired in the order that they were added. */
function pairsOf(exams: ExamFindings[]): Pair[] {
  const unplaced = exams.map(({ recordings }) => recordings.filter(({ site }) => site === null));
  const length = Math.max(...unplaced.map((recordings) => recordings.length));
  return [
    ...SITES.map(({ name }) => exams.map((exam) => recordingAt(exam, name))),
    ...Array.from({ length }, (_, index): Pair => unplaced.map((recordings) => recordings[index])),
  ].filter((pair) => pair.some(Boolean));
}

/** Both pictures share one scale of time and one of colour. */
function PairView({ exams, pair }: { exams: ExamFindings[]; pair: Pair }): VNode {
  const urls = pair.map((recording, side) =>
    recording?.analysis ? examUrl(exams[side].id, recording.file) : undefined,
  );
  const levels = [useLevels(urls[0]), useLevels(urls[1])];
  const scaleDb = fittingScale(...levels.flatMap(({ data }) => data ?? []));
  const span = { startS: 0, endS: Math.max(...pair.map((recording) => recording?.analysis?.durationS ?? 0)) };
  return (
    <section class="card pair spectrograms">
      {pair.map((recording, side) => {
        if (!recording) return <p class="quiet">{SIDES[side]}: not recorded.</p>;
        const { analysis, error, file } = recording;
        const { data } = levels[side];
        return (
          <div>
            <h3>
              {SIDES[side]}:{' '}
              <a href={link({ view: 'review', exam: exams[side].id, file })}>{recordingName(recording)}</a>
            </h3>
            {analysis && data ? (
              <RecordedSpectrogram analysis={analysis} levels={data} span={span} scaleDb={scaleDb} />
            ) : (
              <Pending loaded={error ? { error } : levels[side]} />
            )}
            {analysis && <Overview analysis={analysis} />}
          </div>
        );
      })}
    </section>
  );
}

function Changes({ pairs }: { pairs: Pair[] }): VNode {
  return (
    <table>
      <thead>
        <tr>
          <th>Recording</th>
          {Object.keys(COMPARED).flatMap((title) =>
            SIDES.map((side) => (
              <th>
                {title}, {side.toLowerCase()}
              </th>
            )),
          )}
        </tr>
      </thead>
      <tbody>
        {pairs.map((pair) => (
          <tr>
            <th scope="row">
              {[...new Set(pair.flatMap((recording) => (recording ? recordingName(recording) : [])))].join(
                ' / ',
              )}
            </th>
            {Object.values(COMPARED).flatMap((describe) =>
              pair.map((recording) => (
                <td>{recording?.analysis ? capitalised(describe(recording.analysis)) : 'No recording'}</td>
              )),
            )}
          </tr>
        ))}
      </tbody>
    </table>
  );
}

function Comparison({ exams }: { exams: ExamFindings[] }): VNode {
  const [first, second] = exams.map(({ details }) => details.patient.trim().toLowerCase());
  const mapped = exams.some((exam) => siteOutcomes(exam).size > 0);
  const pairs = pairsOf(exams);
  return (
    <>
      {first !== second && <p class="notice warning">These examinations name different patients.</p>}
      <section class="card pair">
        {exams.map((exam, side) => (
          <div>
            <h2>
              {SIDES[side]}: {examTitle(exam.details)} <small>{formatDate(exam.details.createdAt)}</small>
            </h2>
            {mapped && <ChestMap outcomes={siteOutcomes(exam)} location={null} />}
          </div>
        ))}
      </section>
      <section class="card">
        <Changes pairs={pairs} />
      </section>
      <SpectrogramKey />
      {pairs.map((pair) => (
        <PairView exams={exams} pair={pair} />
      ))}
    </>
  );
}

export function Compare({ exam }: { exam: ExamFindings }): VNode {
  const { other: otherId } = route.value;
  const other = useLoaded<ExamFindings>(otherId && examUrl(otherId), revision.value);
  const choices = useExams().data?.exams.flatMap((listing) =>
    listing.error === null && listing.id !== exam.id ? listing : [],
  );
  const { patient, circumferenceCm } = exam.details;
  const time = ({ details }: ExamFindings): number => Date.parse(details.createdAt);
  return (
    <>
      <div class="row spread">
        <label class="row">
          Compare with
          <select
            value={otherId ?? ''}
            onChange={(event) => go({ view: 'compare', other: event.currentTarget.value || undefined })}
          >
            <option value="">Choose an examination</option>
            {choices?.map((choice) => (
              <option value={choice.id}>
                {examTitle(choice)} ({formatDate(choice.createdAt)})
              </option>
            ))}
          </select>
        </label>
        <button onClick={() => startExam({ patient, circumferenceCm, label: 'Follow-up' })}>
          Start a follow-up examination
        </button>
      </div>
      {otherId &&
        (other.data ? (
          <Comparison exams={[exam, other.data].sort((a, b) => time(a) - time(b))} />
        ) : (
          <Pending loaded={other} />
        ))}
    </>
  );
}
