/** The most bytes that each file of a release may have. */
export const SIZE_BUDGETS = { "filterfit.js": 1_600_000, "index.html": 4_000_000 };
