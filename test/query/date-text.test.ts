import { DateTime } from 'luxon';
import { readDateText } from '../../src/query/parse/date-text.js';

const WEDNESDAY = DateTime.fromISO('2024-01-31T15:30:45', { zone: 'America/New_York' });

test.each([
  ['now', '2024-01-31 15:30:45'],
  ['today', '2024-01-31 00:00:00'],
  ['yesterday noon', '2024-01-30 12:00:00'],
  ['tomorrow 14:00', '2024-02-01 14:00:00'],
  ['1 week ago', '2024-01-24 15:30:45'],
  ['-30 days', '2024-01-01 15:30:45'],
  ['2 days 3 hours ago', '2024-01-29 12:30:45'],
  ['+1 month', '2024-03-02 15:30:45'],
  ['last year', '2023-01-31 15:30:45'],
  ['first day of last month', '2023-12-01 15:30:45'],
  ['last day of next month midnight', '2024-02-29 00:00:00'],
  ['first day of January 2020', '2020-01-01 00:00:00'],
  ['second tuesday of next month', '2024-02-13 00:00:00'],
  ['last wednesday', '2024-01-24 00:00:00'],
  ['next wednesday', '2024-02-07 00:00:00'],
  ['monday', '2024-02-05 00:00:00'],
  ['monday this week', '2024-01-29 00:00:00'],
  ['2023-03-05 +1 day', '2023-03-06 00:00:00'],
  ['March 2023', '2023-03-01 00:00:00'],
  ['March 5th, 2023 6:15pm', '2023-03-05 18:15:00'],
  ['05.03.2023', '2023-03-05 00:00:00'],
  ['03/05/2023', '2023-03-05 00:00:00'],
  ['20230305', '2023-03-05 00:00:00'],
  ['2023-03-05T12:00:00+01:00', '2023-03-05 06:00:00'],
  ['2023-03-05T12:00:00.000Z', '2023-03-05 07:00:00'],
  ['Sun, 05 Mar 2023 12:00:00 GMT', '2023-03-05 07:00:00'],
  ['@1678017600', '2023-03-05 07:00:00'],
  ['soon', undefined],
  ['2023-03-05 or so', undefined],
])('"%s" reads as %s', (text, expected) => {
  expect(readDateText(text, WEDNESDAY)?.time.toFormat('yyyy-MM-dd HH:mm:ss')).toBe(expected);
});
