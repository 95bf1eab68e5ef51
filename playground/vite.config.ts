import { defineConfig } from 'vite'
// In your project: import { pagewright } from 'pagewright/vite'
import { pagewright } from '../src/vite/index.ts'

export default defineConfig({
  plugins: [pagewright({ templates: ['{components,journal,layouts,pages}/**/*.{html,ejs}'] })],
  // Express serves public/ at the site's root, with or without Vite.
  publicDir: false,
})
