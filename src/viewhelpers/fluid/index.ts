import { checkFluidOptions, Fluid, type FluidOptions } from '../../languages/fluid/index.ts'
import { AssetHelpers } from '../asset/asset-helpers.ts'
import { createAssetHooks } from './asset/asset-hooks.ts'
import { assetViewHelpers } from './asset/asset-view-helpers.ts'
import { createCacheViewHelpers } from './cache-view-helpers.ts'
import { branchViewHelpers } from './control/branches.ts'
import { componentViewHelpers } from './control/components.ts'
import { outputViewHelpers } from './control/output.ts'
import { templateViewHelpers } from './control/templates.ts'
import { variableViewHelpers } from './control/variables.ts'
import { arrayViewHelpers } from './standard/arrays.ts'
import { conditionViewHelpers } from './standard/conditions.ts'
import { debug } from './standard/debug.ts'
import { encodingViewHelpers } from './standard/encodings.ts'
import { loopViewHelpers } from './standard/loops.ts'
import { numberViewHelpers } from './standard/numbers.ts'
import { textViewHelpers } from './standard/text.ts'

export {
  type ArgumentDefinition,
  type CallNode,
  type ChildrenOptions,
  type CompiledTemplate,
  defineViewHelper,
  type Fluid,
  type FluidArray,
  type FluidOptions,
  type Folders,
  type NodeAddress,
  type ParsedTemplate,
  type ParseOptions,
  parseTemplate,
  type RenderOptions,
  type Services,
  type SyntaxNode,
  type ViewHelper,
  type ViewHelperContext,
  type ViewHelpers,
} from '../../languages/fluid/index.ts'

/**
 * Makes a Fluid engine with the `f:` ViewHelpers.
 *
 * @example
 * const fluid = createFluid({ layoutRootPaths: ['layouts'], components: { my: 'components' } })
 * app.engine('html', fluid.express)
 */
export function createFluid(options: FluidOptions = {}): Fluid {
  const settings = checkFluidOptions(options, {
    // These decide what runs, and compile to plain statements instead of calls.
    ...branchViewHelpers,
    ...componentViewHelpers,
    ...outputViewHelpers,
    ...templateViewHelpers,
    ...variableViewHelpers,
    // These work on values, and need neither a page nor a site.
    ...arrayViewHelpers,
    ...conditionViewHelpers,
    ...encodingViewHelpers,
    ...loopViewHelpers,
    ...numberViewHelpers,
    ...textViewHelpers,
    debug,
    // These need a page.
    ...assetViewHelpers,
    ...createCacheViewHelpers(options, () => fluid),
  })
  const fluid: Fluid = new Fluid(settings, { ...createAssetHooks(), pageIn: AssetHelpers.pageIn })
  return fluid
}
