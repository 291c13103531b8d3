// The patient's details and the notes on a whole examination.
import type { VNode } from 'preact';
import type { ExamFindings } from '../../../exam/types.js';
import { CIRCUMFERENCE_LIMITS_CM } from '../../../locate/chest.js';
import { examUrl } from '../api.js';
import { reloadWhenSaved, save, SavedField } from './saved-field.js';

export function CircumferenceField(props: { value?: number; onChange?: (cm: number | null) => void }): VNode {
  const [min, max] = CIRCUMFERENCE_LIMITS_CM;
  return (
    <label class="field">
      <span>Chest circumference, cm</span>
      <input
        name="circumferenceCm"
        type="number"
        step="any"
        min={min}
        max={max}
        defaultValue={props.value}
        onChange={({ currentTarget: input }) =>
          input.reportValidity() && props.onChange?.(input.valueAsNumber || null)
        }
      />
    </label>
  );
}

export function ExamDetails({ exam: { id, details } }: { exam: ExamFindings }): VNode {
  const url = examUrl(id);
  const saveCircumference = (circumferenceCm: number | null): void => {
    save(url, { circumferenceCm });
    reloadWhenSaved();
  };
  return (
    <section class="card">
      <h2>
        Details <small>saved as you type</small>
      </h2>
      <div class="fields">
        <SavedField label="Patient" url={url} name="patient" value={details.patient} />
        <SavedField label="Label" url={url} name="label" value={details.label} />
        <CircumferenceField value={details.circumferenceCm} onChange={saveCircumference} />
        <SavedField label="Notes on the examination" url={url} name="notes" value={details.notes} />
      </div>
    </section>
  );
}
