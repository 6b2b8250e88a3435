import type { Ambiguity } from '../api/shapes.js';

interface QuestionProps {
  ambiguity: Ambiguity;
  onAnswer: (value: string) => void;
}

const DAY = new Intl.DateTimeFormat('en-GB', { dateStyle: 'long', timeZone: 'UTC' });

export function Question({ ambiguity, onAnswer }: QuestionProps) {
  const { file, column, example, setting, answers } = ambiguity;
  const inWords = ({ value, means }: Ambiguity['answers'][number]) =>
    setting === 'format'
      ? [
          DAY.format(new Date(means.slice(0, 10))),
          value.startsWith('D') ? 'day first' : 'month first',
        ]
      : [means, `“${value}” is the decimal mark`];
  return (
    <div class="panel question" role="group" aria-label="Question">
      <div class="body">
        <p role="alert">
          <strong>What does “{example}” mean?</strong> The column “{column}” of {file} can be read
          in two ways, and none of its values says which.
        </p>
        <div class="row wrap">
          {answers.map((answer) => {
            const [meaning, rule] = inWords(answer);
            return (
              <button type="button" onClick={() => onAnswer(answer.value)}>
                {meaning} <small>{rule}</small>
              </button>
            );
          })}
        </div>
      </div>
    </div>
  );
}
