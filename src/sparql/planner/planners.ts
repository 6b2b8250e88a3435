/** Orders that can be forced on triple patterns: by degree of freedom, or as they are written. */
export const PLANNERS = ['dof', 'written'] as const;
export type Planner = (typeof PLANNERS)[number];
