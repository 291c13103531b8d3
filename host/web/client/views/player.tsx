// One recording under review: its spectrogram with playback and zoom, and under it the findings or the figures.
import { useComputed } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect, useMemo, useState } from 'preact/hooks';
import type { Analysis, Span, Wheeze } from '../../../analysis/types.js';
import { fittingScale, type Levels } from '../../../report/levels.js';
import { Overview, WheezeTable } from '../../../report/views/findings.js';
import { SpectrogramKey, within } from '../../../report/views/spectrogram.js';
import { numbering } from '../../../report/wording.js';
import { attempt } from '../api.js';
import { allModels, AllModelsSwitch, SoundControls } from '../parts/controls.js';
import { Brush, Playhead } from '../parts/plot-overlays.js';
import { RecordedSpectrogram } from '../parts/recorded.js';
import { link, route } from '../route.js';
import { play, playheadS, stopPlaying } from '../sound.js';
import { fitted, panned, widened, zoomed } from '../zoom.js';
import { Figures } from './figures.js';

const LOOP_MARGIN_S = 0.15;
const LISTED_WHEEZES = 100;

const MOVES: { label: string; text: string; keys: string[]; move: (span: Span) => Span }[] = [
  { label: 'Earlier', text: '←', keys: ['ArrowLeft'], move: (span) => panned(span, -0.5) },
  { label: 'Later', text: '→', keys: ['ArrowRight'], move: (span) => panned(span, 0.5) },
  { label: 'Zoom in', text: '+', keys: ['+', '='], move: (span) => zoomed(span, 2) },
  { label: 'Zoom out', text: '−', keys: ['-'], move: (span) => zoomed(span, 0.5) },
  { label: 'Show all', text: 'All', keys: ['0'], move: () => ({ startS: 0, endS: Infinity }) },
];

interface Props {
  url: string;
  file: string;
  analysis: Analysis;
  levels: Levels;
}

export function Player({ url, file, analysis, levels }: Props): VNode {
  const [span, setSpan] = useState<Span>({ startS: 0, endS: analysis.durationS });
  const [looping, setLooping] = useState(false);
  const [selectedId, setSelectedId] = useState<number>();
  const playing = useComputed(() => playheadS.value !== null).value;
  const scaleDb = useMemo(() => fittingScale(levels), [levels]);
  const numberOf = numbering(analysis.wheezes);
  const showFigures = route.value.tab === 'figures';
  useEffect(() => stopPlaying, []);

  const show = (wanted: Span): void => setSpan(fitted(wanted, analysis.durationS));
  const start = (played: Span, loop: boolean, id?: number): void => {
    setSelectedId(id);
    void attempt(() => play(url, played, loop));
  };
  const playOrStop = (): void => (playing ? stopPlaying() : start(span, looping));
  const toggleLooping = (): void => {
    setLooping(!looping);
    if (playing) start(span, !looping);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const move = MOVES.find(({ keys }) => keys.includes(event.key))?.move;
    if (event.ctrlKey || event.metaKey || event.altKey || (!move && event.key !== ' ')) return;
    event.preventDefault();
    if (move) show(move(span));
    else playOrStop();
  };
  const loopButton = (wheeze: Wheeze): VNode => {
    const active = playing && selectedId === wheeze.id;
    const around = fitted(widened(wheeze, LOOP_MARGIN_S), analysis.durationS);
    return (
      <button class="small" onClick={() => (active ? stopPlaying() : start(around, true, wheeze.id))}>
        {active ? 'Stop' : 'Loop'}
      </button>
    );
  };
  const overlay = (
    <>
      <Playhead span={span} />
      <Brush span={span} onDrag={show} onClick={(startS) => start({ ...span, startS }, false)} />
    </>
  );

  return (
    <>
      <section class="card">
        <div class="row spread">
          <div class="row controls">
            <button class="primary" onClick={playOrStop}>
              {playing ? 'Stop' : 'Play'}
            </button>
            <label class="row">
              <input type="checkbox" checked={looping} onChange={toggleLooping} /> Repeat
            </label>
            <SoundControls />
          </div>
          <div class="row buttons">
            {MOVES.map(({ label, text, move }) => (
              <button aria-label={label} title={label} onClick={() => show(move(span))}>
                {text}
              </button>
            ))}
          </div>
        </div>
        <div
          role="group"
          aria-label="Spectrogram"
          aria-describedby="plot-help"
          tabIndex={0}
          onKeyDown={onKeyDown}
        >
          <RecordedSpectrogram {...{ analysis, levels, span, scaleDb, overlay, selectedId }} />
        </div>
        <SpectrogramKey />
        <p id="plot-help" class="key">
          Drag to zoom, click to play from there. Keys on the picture: space plays, + and − zoom, arrows move,
          0 shows all.
        </p>
      </section>
      <section class="card">
        <div class="row spread">
          <nav class="tabs" aria-label="This recording">
            <a href={link({ view: 'review', file })} aria-current={!showFigures && 'page'}>
              Findings
            </a>
            <a href={link({ view: 'review', file, tab: 'figures' })} aria-current={showFigures && 'page'}>
              Spectrum, scalogram and fractals
            </a>
          </nav>
          {!showFigures && analysis.wheezes.some(({ range }) => range) && <AllModelsSwitch />}
        </div>
        {showFigures ? (
          <Figures url={url} span={span} />
        ) : (
          <>
            <Overview analysis={analysis} />
            <WheezeTable
              wheezes={within(analysis.wheezes, span)}
              soundSpeed={analysis.soundSpeed}
              allModels={allModels.value}
              maxRows={LISTED_WHEEZES}
              moreHint="Zoom in to list them."
              action={loopButton}
              {...{ numberOf, selectedId }}
            />
          </>
        )}
      </section>
    </>
  );
}
