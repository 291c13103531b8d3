// A recording's findings in words: the overview, and each wheeze with its depth.
import type { VNode } from 'preact';
import { depthNotes, describeDepth, describeInterval, soundCells } from '../../analysis/format-wheezes.js';
import { overviewRows } from '../../analysis/format.js';
import type { Analysis, MeasuredRange, SourceModel, Wheeze } from '../../analysis/types.js';
import { SOURCE_MODELS } from '../../contract/records/wheeze.js';
import { capitalised, qualityAdvice } from '../wording.js';

export function Facts({ rows }: { rows: string[][] }): VNode {
  return (
    <dl class="facts">
      {rows.map(([label, text]) => (
        <div>
          <dt>{label}</dt>
          <dd>{text}</dd>
        </div>
      ))}
    </dl>
  );
}

export function Overview({ analysis }: { analysis: Analysis }): VNode {
  const { usable, reasons } = analysis.quality;
  const rows = overviewRows(analysis).filter(([label]) => usable || label !== 'Quality');
  return (
    <>
      {!usable && (
        <p class="notice warning">
          <b>Not usable: it cannot show whether there is a wheeze.</b> {qualityAdvice(reasons)}
        </p>
      )}
      <Facts rows={rows.map(([label, text]) => [label, capitalised(text)])} />
    </>
  );
}

function ModelDepth({ range, model }: { range: MeasuredRange; model: SourceModel }): VNode {
  return (
    <>
      <b>{describeDepth(range, model).replace('*', '')} cm</b>
      {describeInterval(range.intervalsCm[model])}, {model.replace('-', ' ')}
      {range.implausible.includes(model) && ', deeper than a chest'}
    </>
  );
}

function Depth({ range, allModels }: { range: MeasuredRange | null; allModels: boolean }): VNode {
  if (range?.verdict !== 'ok') {
    return <td class="no-depth">No depth. {range?.explanation ?? 'It takes two channels.'}</td>;
  }
  const others = allModels ? SOURCE_MODELS.filter((model) => model !== range.likeliestModel) : [];
  return (
    <td class="depth">
      <ModelDepth range={range} model={range.likeliestModel} />
      {!range.calibrated && <em> uncalibrated</em>}
      {range.wiring !== 'normal' && <em> {range.explanation}</em>}
      {others.map((model) => (
        <small>
          or <ModelDepth range={range} model={model} />
        </small>
      ))}
    </td>
  );
}

interface TableProps {
  wheezes: Wheeze[];
  soundSpeed: number;
  /** Without it there is no first column. */
  numberOf?: (wheeze: Wheeze) => string;
  /** In a live stream, times count back from this. */
  nowS?: number;
  /** Depths for the less likely source types too. */
  allModels: boolean;
  maxRows: number;
  /** Follows "N more are not listed." */
  moreHint?: string;
  selectedId?: number;
  action?: (wheeze: Wheeze) => VNode;
}

export function WheezeTable(props: TableProps): VNode | null {
  const { wheezes, numberOf, nowS, action, maxRows, allModels } = props;
  if (wheezes.length === 0) return null;
  const listed = wheezes.slice(0, maxRows);
  // A depth beyond the chest says so in its own cell, and needs no footnote.
  const measured = listed.flatMap(({ range }) =>
    range?.verdict === 'ok' ? { ...range, implausible: [] } : [],
  );
  const timeOf = (wheeze: Wheeze): string =>
    nowS === undefined ? soundCells(wheeze)[0] : `${Math.max(0, nowS - wheeze.endS).toFixed(0)} s ago`;
  const ranged = listed.some(({ range }) => range !== null);
  const notes = [
    ...(wheezes.length > maxRows
      ? [`${wheezes.length - maxRows} more are not listed. ${props.moreHint ?? ''}`]
      : []),
    ...(ranged
      ? depthNotes(measured, props.soundSpeed)
      : ['No depths: measuring one takes both channels of the sensor.']),
  ];
  return (
    <>
      <table class="wheezes">
        <thead>
          <tr>
            {numberOf && <th>No.</th>}
            <th>{nowS === undefined ? 'Time, s' : 'Ended'}</th>
            <th>Pitch, Hz</th>
            <th>Kind</th>
            <th>Phase</th>
            {ranged && <th>Depth (95 % interval), likeliest source type</th>}
            {action && <th>Listen</th>}
          </tr>
        </thead>
        <tbody>
          {listed.map((wheeze) => (
            <tr key={wheeze.id} class={wheeze.id === props.selectedId ? 'selected' : undefined}>
              {numberOf && <td>{numberOf(wheeze)}</td>}
              {soundCells(wheeze)
                .with(0, timeOf(wheeze))
                .map((cell) => (
                  <td>{cell}</td>
                ))}
              {ranged && <Depth range={wheeze.range} allModels={allModels} />}
              {action && <td>{action(wheeze)}</td>}
            </tr>
          ))}
        </tbody>
      </table>
      <p class="fine-print">{notes.join(' ')}</p>
    </>
  );
}
