/** About 1 KB as a QVariantMap, in types that every peer can carry. */
export const sample = {
  id: 48151,
  name: 'Boiler room sensor',
  online: true,
  tags: ['heat', 'basement', 'critical'],
  location: { building: 'North wing', floor: 2, room: 'B-17' },
  limits: { low: 40, high: 95, unit: 'celsius' },
  readings: [
    { time: 1700000000, value: 71, state: 'steady' },
    { time: 1700000060, value: 74, state: 'rising' },
    { time: 1700000120, value: 79, state: 'rising' },
    { time: 1700000180, value: 78, state: 'steady' },
    { time: 1700000240, value: 73, state: 'falling' },
  ],
  note: 'Serviced in March; valve replaced.',
};
