// Text laid out as instruments and loggers write it, around a sine of 16 samples a cycle.

export const wave = (i, amplitude = 1) =>
  Number((amplitude * Math.sin((Math.PI * i) / 8)).toFixed(6)) + 0;

export const rows = (count, row) => Array.from({ length: count }, (_, i) => row(i));

export const lines = (...parts) => `${parts.flat().join('\n')}\n`;

const settingsBeside = [
  'Record Length,5.000000e+02,Points',
  'Sample Interval,2.500000e-04,s',
  'Trigger Point,250,Samples',
  ',,',
  'Source,CH1,',
  'Vertical Scale,0.5,',
];

const segment = (first, count) => [
  'Channels\t2\t\t',
  `Samples\t${count}\t${count}\t`,
  'Date\t2031/07/09\t2031/07/09\t',
  'Y_Unit_Label\tVolts\tVolts\t',
  'X0\t0.00E+0\t0.00E+0\t',
  'Delta_X\t0.000250\t0.000250\t',
  '***End_of_Header***\t\t\t',
  'X_Value\tForce\tStrain\tComment',
  ...rows(count, (i) => `\t${wave(first + i)}\t${wave(3 * (first + i))}`),
];

const lvm = (...segments) =>
  lines(
    'LabVIEW Measurement\t',
    'Writer_Version\t2',
    'Separator\tTab',
    '***End_of_Header***\t',
    '\t',
    ...segments,
  );

/** Each is sampled at 4 kHz: its text for so many rows, the options it needs, and its signal's name. */
export const EXPORTS = {
  'a step under its label, beside the units': [
    (n) =>
      lines(
        'X,CH2,Start,Increment,',
        'Sequence,Volt,-3.1e-02,2.5e-04',
        rows(n, (i) => `${i},${wave(i)},`),
      ),
    {},
    'CH2 (Volt)',
  ],
  'a step under its label, in the first row of data': [
    (n) =>
      lines(
        'X,CH2,Start,Increment',
        rows(n, (i) => `${i},${wave(i)},${i ? ',' : '-0.031,2.5e-4'}`),
      ),
    {},
    'CH2',
  ],
  'settings to the left of the data': [
    (n) => lines(rows(n, (i) => `${settingsBeside[i] ?? ',,'},${(i - 250) / 4000},${wave(i)},`)),
    {},
    'column 5',
  ],
  'settings to the left of the names and units': [
    (n) =>
      lines(
        'Record Length,500,,Source,CH1',
        'Sample Interval,CH1:0.00025,,Second,Volt',
        rows(
          n,
          (i) => `${['Vertical Unit,CH1:V', 'Offset,0.2'][i] ?? ','},,${i / 4000},${wave(i)}`,
        ),
      ),
    {},
    'CH1 (Volt)',
  ],
  'settings to the right of the data': [
    (n) =>
      lines(
        'n,u',
        rows(n, (i) => `${i},${wave(i)}${[',,Gain,20', ',,Sample Rate,4,kHz'][i] ?? ''}`),
      ),
    {},
    'u',
  ],
  'a rate in a column of its own': [
    (n) =>
      lines(
        'u,Sampling rate (Hz)',
        rows(n, (i) => `${wave(i)},4000`),
      ),
    {},
    'u',
  ],
  'two blocks of settings': [(n) => lvm(segment(0, n)), { column: 'Force' }, 'Force'],
  'a header for each segment': [
    (n) => lvm(segment(0, 10), '\t', segment(10, n - 10)),
    { column: 'Force' },
    'Force',
  ],
  'labelled rows for a header': [
    (n) =>
      lines(
        '"Model","DL9"',
        '"TraceName","CH1","CH2"',
        '"VUnit","V","A"',
        '"HResolution",2.5E-04,2.5E-04',
        '"HOffset",-1.0E-02,-1.0E-02',
        rows(n, (i) => `,${wave(i)},${wave(2 * i)}`),
      ),
    { column: 'CH1' },
    'CH1 (V)',
  ],
  'settings between the names and the data': [
    (n) =>
      lines(
        'Time (ms),U',
        'Range,10',
        'Offset,0.5',
        rows(n, (i) => `${i / 4},${wave(i)}`),
      ),
    {},
    'U',
  ],
  'settings laid out as a table': [
    (n) =>
      lines(
        'Gain,Scan Rate',
        '2,4000',
        '',
        'Index,U',
        rows(n, (i) => `${i},${wave(i)}`),
      ),
    {},
    'U',
  ],
  'sections of keys and values': [
    (n) =>
      lines(
        '[Device]',
        'Baud rate=9600',
        '[Setup]',
        'SampleRate=4000',
        '[Data]',
        'U',
        rows(n, wave),
      ),
    {},
    'U',
  ],
  'channels named by number, over their units': [
    (n) =>
      lines(
        'x-axis,1,2',
        'second,Volt,Volt',
        rows(n, (i) => `${i / 4000},${wave(i)},${wave(2 * i)}`),
      ),
    { column: '2' },
    '1 (Volt)',
  ],
  'names, units and processing': [
    (n) =>
      lines(
        '"TOA5","Mast","CR6"',
        '"TIMESTAMP","RECORD","Wind"',
        '"TS","RN","m/s"',
        '"","","Smp"',
        rows(
          n,
          (i) => `"2031-07-09 12:00:${(i / 4000).toFixed(5).padStart(8, '0')}",${i},${wave(i)}`,
        ),
      ),
    {},
    'Wind (m/s)',
  ],
  'decimal commas, in the step too': [
    (n) =>
      lines(
        'Abtastintervall;0,25;ms',
        'Nr;U',
        rows(n, (i) => `${i};${wave(i)}`.replace('.', ',')),
      ),
    {},
    'U',
  ],
  'times that only their step gives away': [
    (n) =>
      lines(
        'Delta_X\t0.00025',
        'X_Value\tU\tComment',
        rows(n, (i) => `${i / 4000}\t${wave(i)}`),
      ),
    {},
    'U',
  ],
  'a step for the unit of the row numbers, in single quotes': [
    (n) =>
      lines(
        "'sample interval','II'",
        "'0.00025 sec','mV'",
        rows(n, (i) => `${i},${wave(i)}`),
      ),
    {},
    'II',
  ],
  'a count of the rows under the name': [
    (n) =>
      lines(
        '0.25 msec/sample',
        'CH1',
        n,
        rows(n, (i) => wave(i).toFixed(6)),
      ),
    {},
    'CH1',
  ],
  'a counter that overflows': [
    (n) =>
      lines(
        '%Sample Rate = 4000 Hz',
        'Packet, U',
        rows(n, (i) => `${i % 256}, ${wave(i)}`),
      ),
    {},
    'U',
  ],
  'prose over one column': [
    (n) =>
      lines('Sample Rate: 4000 Hz. Linear scale.', 'DC offset: 0.0 linear.', '', rows(n, wave)),
    {},
    'column 1',
  ],
  'times in no known unit, and a rate': [
    (n) =>
      lines(
        '# fs = 4 kHz',
        'time (ticks),U',
        rows(n, (i) => `${8 * i},${wave(i)}`),
      ),
    {},
    'U',
  ],
  'times that hardly change, and a rate': [
    (n) =>
      lines(
        'Sample Rate: 4000 Hz',
        'time,U',
        rows(n, (i) => `12:00:0${+(i > 5)},${wave(i)}`),
      ),
    {},
    'U',
  ],
};

/** A solver's output: 8 cycles of 1 kHz, in steps that shrink where the sine crosses zero. */
export function transient() {
  const times = rows(401, (i) => (i + 3.2 * Math.sin((2 * Math.PI * i) / 25)) / 50_000);
  return lines(
    'time\tV(out)',
    times.map((t) => `${t}\t${Math.sin(2000 * Math.PI * t)}`),
  );
}
