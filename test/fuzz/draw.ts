export const below = (random, limit) => Math.floor(random() * limit);
export const pick = (random, list) => list[below(random, list.length)];
export const maybe = (random, value) => (random() < 0.3 ? value : undefined);
