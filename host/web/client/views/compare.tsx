// Two examinations side by side, site by site, such as before and after a bronchodilator.
import type { VNode } from 'preact';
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
import { formatDate } from '../../../report/wording.js';
import { examUrl, revision, useLoaded } from '../api.js';
import { Pending } from '../parts/pending.js';
import { RecordedSpectrogram, useLevels } from '../parts/recorded.js';
import { go, link, route } from '../route.js';
import { startExam, useExams } from './exams.js';

type Pair = (RecordingFindings | undefined)[];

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
    <section class="card pair">
      {pair.map((recording, side) => {
        if (!recording) return <p class="quiet">Not recorded in this examination.</p>;
        const { analysis, error, file } = recording;
        const { data } = levels[side];
        return (
          <div>
            <h3>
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

function Comparison({ exams }: { exams: ExamFindings[] }): VNode {
  const [first, second] = exams.map(({ details }) => details.patient.trim().toLowerCase());
  const mapped = exams.some((exam) => siteOutcomes(exam).size > 0);
  return (
    <>
      {first !== second && <p class="notice warning">These examinations name different patients.</p>}
      <div class="card pair pair-titles">
        {exams.map(({ details }, side) => (
          <h2>
            {side === 0 ? 'Earlier' : 'Later'}: {examTitle(details)}{' '}
            <small>{formatDate(details.createdAt)}</small>
          </h2>
        ))}
      </div>
      {mapped && (
        <section class="card pair">
          {exams.map((exam) => (
            <ChestMap outcomes={siteOutcomes(exam)} location={exam.locating.location} />
          ))}
        </section>
      )}
      <SpectrogramKey />
      {pairsOf(exams).map((pair) => (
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
