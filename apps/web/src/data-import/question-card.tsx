import { Alert, Button, Group, Text } from '@mantine/core';
import type { Mapping, Question } from '@redress/formats/data';
import { IconHelpCircle } from '@tabler/icons-react';
import { locale } from '../server/locale.js';
import { encodings } from './encodings.js';

interface Asked {
  readonly title: string;
  readonly text: string;
  readonly answers: readonly { readonly label: string; readonly meaning?: string; readonly changes: Mapping }[];
}

function dayText(day = '', month = ''): string {
  const date = new Date(Date.UTC(2000, Number(month) - 1, Number(day)));
  return date.toLocaleDateString(locale().language, { day: 'numeric', month: 'long', timeZone: 'UTC' });
}

function asked(question: Question, { fields }: Mapping): Asked {
  switch (question.about) {
    case 'dateOrder': {
      const [first, second] = question.text.normalize('NFKC').match(/\d+/g) ?? [];
      return {
        title: `Which day is ${question.text}?`,
        text: `Line ${question.line} has it for ${question.field}, and the file does not settle it. Your answer holds for every date.`,
        answers: [
          { label: dayText(first, second), meaning: 'day first', changes: { dateOrder: 'dmy' } },
          { label: dayText(second, first), meaning: 'month first', changes: { dateOrder: 'mdy' } },
        ],
      };
    }
    case 'decimal':
      return {
        title: `What comes before the decimals in ${question.text}?`,
        text: `Line ${question.line} has it for ${question.field}, and the file does not settle it. Your answer holds for every number.`,
        answers: [
          { label: 'A point', meaning: 'a thousand is 1,000.00', changes: { decimal: 'point' } },
          { label: 'A comma', meaning: 'a thousand is 1.000,00', changes: { decimal: 'comma' } },
        ],
      };
    case 'encoding':
      return {
        title: 'Which of these reads right?',
        text: `The file does not say how its letters are stored. This is from line ${question.line}. If none is right, correct that line.`,
        answers: encodings
          .filter(({ value }) => !value.startsWith('utf'))
          .map(({ value, label }) => ({ label: question.readAs(value), meaning: label, changes: { encoding: value } }))
          .filter(({ label }) => !/[\ufffd\p{Cc}]/u.test(label)),
      };
    case 'sheet':
      return {
        title: 'Which sheet do you want to import?',
        text: 'One sheet or section is imported at a time.',
        answers: question.sheets.map((sheet) => ({ label: sheet, changes: { sheet } })),
      };
    case 'column':
      return {
        title: 'Which column goes into which field?',
        text: 'Their names fit in more than one way.',
        answers: question.pairings.map(({ column, field, template }) => ({
          label: `${column} into ${field}`,
          meaning: template.startsWith('$#') ? `column ${template.slice(2, -1)}` : undefined,
          changes: { fields: { ...fields, [field]: template } },
        })),
      };
  }
}

interface Props {
  readonly question: Question;
  readonly mapping: Mapping;
  readonly onChange: (changes: Mapping) => void;
}

export function QuestionCard({ question, mapping, onChange }: Props) {
  const { title, text, answers } = asked(question, mapping);
  return (
    <Alert color="indigo" icon={<IconHelpCircle size={18} />} title={title}>
      <Text>{text}</Text>
      <Group gap="xs" mt="sm">
        {answers.map(({ label, meaning, changes }, at) => (
          <Button key={at} variant="default" maw="100%" onClick={() => onChange(changes)}>
            {label}
            {meaning && (
              <Text span c="dimmed" size="xs" ml={8}>
                {meaning}
              </Text>
            )}
          </Button>
        ))}
      </Group>
    </Alert>
  );
}
