export interface Week {
  days: { name: string; revenue: number }[];
}

export interface Coffee {
  name: string;
  origin: string;
  price: { perKg: number; change: number };
}

export const week: Week = {
  days: [
    { name: 'Mon', revenue: 2140 },
    { name: 'Tue', revenue: 2890 },
    { name: 'Wed', revenue: 2460 },
    { name: 'Thu', revenue: 3380 },
    { name: 'Fri', revenue: 4120 },
    { name: 'Sat', revenue: 3710 },
    { name: 'Sun', revenue: 1980 },
  ],
};

export const coffees: Coffee[] = [
  { name: 'Huila', origin: 'Colombia', price: { perKg: 24.5, change: 1.8 } },
  { name: 'Sidama', origin: 'Ethiopia', price: { perKg: 28.9, change: -0.6 } },
  { name: 'Nyeri', origin: 'Kenya', price: { perKg: 31.2, change: 2.4 } },
  { name: 'Cerrado', origin: 'Brazil', price: { perKg: 18.4, change: -1.1 } },
];

/** What an API sends on a bad day: a field is missing, whatever the types promise. */
export function without<Data>(data: Data, field: keyof Data): Data {
  return { ...data, [field]: undefined };
}
