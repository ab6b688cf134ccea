import { createTheme, type CSSVariablesResolver, type MantineColorsTuple } from '@mantine/core';

// Mantine's own colours are too light for white text on shade 7, and for shade 7 as text on white.
// prettier-ignore
const colors: Record<string, MantineColorsTuple> = {
  indigo: ['#eef2ff', '#e6eaff', '#c7d2fe', '#a5b4fc', '#a0aaff', '#6366f1', '#5a54ec', '#4f46e5', '#4338ca', '#3730a3'],
  red: ['#fef2f2', '#fee2e2', '#fecaca', '#fca5a5', '#fb9191', '#ef4444', '#dc2626', '#c62020', '#a81b1b', '#8a1a1a'],
  orange: ['#fff7ed', '#ffedd5', '#fed7aa', '#fdba74', '#fb923c', '#f97316', '#ea580c', '#c2410c', '#9a3412', '#7c2d12'],
  yellow: ['#fefce8', '#fef3c7', '#fde68a', '#fcd34d', '#fbbf24', '#f59e0b', '#ca8a04', '#a16207', '#854d0e', '#713f12'],
  green: ['#f0fdf4', '#dcfce7', '#bbf7d0', '#86efac', '#4ade80', '#22c55e', '#16a34a', '#15803d', '#166534', '#14532d'],
  teal: ['#f0fdfa', '#ccfbf1', '#99f6e4', '#5eead4', '#2dd4bf', '#14b8a6', '#0d9488', '#0f766e', '#115e59', '#134e4a'],
  blue: ['#eff6ff', '#dbeafe', '#bfdbfe', '#93c5fd', '#7db4fb', '#3b82f6', '#2563eb', '#1d4ed8', '#1e40af', '#1e3a8a'],
  violet: ['#f5f3ff', '#ede9fe', '#ddd6fe', '#c4b5fd', '#b49dfb', '#8b5cf6', '#7c3aed', '#6d28d9', '#5b21b6', '#4c1d95'],
  gray: ['#f8f9fb', '#f1f3f6', '#e8eaef', '#e0e3e9', '#cbd0d9', '#9aa1ae', '#606877', '#4b5262', '#333946', '#1c202a'],
  dark: ['#e3e5eb', '#c6cad4', '#a5abb9', '#767d8d', '#3a3f4b', '#2e323c', '#242730', '#1a1c23', '#15171c', '#0f1014'],
};

const sans = '"Inter Variable", system-ui, sans-serif';

export const theme = createTheme({
  colors,
  primaryColor: 'indigo',
  primaryShade: 7,
  defaultRadius: 'md',
  cursorType: 'pointer',
  respectReducedMotion: true,
  fontFamily: sans,
  fontSizes: { xs: '0.75rem', sm: '0.875rem', md: '0.875rem', lg: '1rem', xl: '1.125rem' },
  headings: {
    fontFamily: sans,
    fontWeight: '600',
    sizes: {
      h1: { fontSize: '1.375rem', lineHeight: '1.3' },
      h2: { fontSize: '1rem', lineHeight: '1.4' },
      h3: { fontSize: '0.875rem', lineHeight: '1.4' },
    },
  },
  components: {
    ActionIcon: { defaultProps: { variant: 'subtle', color: 'gray' } },
    Badge: { defaultProps: { variant: 'light', tt: 'none', fw: 500, radius: 'sm' } },
    CloseButton: { defaultProps: { 'aria-label': 'Close' } },
    Modal: { defaultProps: { centered: true }, styles: { title: { fontWeight: 600, fontSize: '1rem' } } },
    Drawer: { styles: { title: { fontWeight: 600, fontSize: '1rem' } } },
    // Its placeholder is an element that a menu may not hold.
    Menu: { defaultProps: { shadow: 'md', withInitialFocusPlaceholder: false } },
    TagsInput: { defaultProps: { 'data-commits-on-blur': true } },
    Tooltip: { defaultProps: { openDelay: 400, fz: 'xs' } },
  },
});

export const themeVariables: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    '--surface-sunken': 'var(--mantine-color-gray-0)',
    '--line': 'var(--mantine-color-gray-3)',
    '--mantine-color-text': 'var(--mantine-color-gray-9)',
    '--mantine-color-placeholder': 'var(--mantine-color-gray-6)',
    '--mantine-color-error': 'var(--mantine-color-red-7)',
  },
  dark: {
    '--surface-sunken': 'var(--mantine-color-dark-8)',
    '--line': 'var(--mantine-color-dark-5)',
    '--mantine-color-placeholder': 'var(--mantine-color-dark-2)',
    '--mantine-color-error': 'var(--mantine-color-red-4)',
  },
});
