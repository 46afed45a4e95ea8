import { useFrame, useStore, useThree } from '@react-three/fiber';
import { type Ref, useCallback, useEffect, useImperativeHandle, useRef, useState } from 'react';
import { asSnowError, OutOfMemory, type SnowError } from '../core/error.ts';
import { defaultsOf, mergeGroup } from '../core/options/merge.ts';
import type { ThreeSnow } from '../three/api.ts';
import { startWinter } from '../three/create.ts';
import { type ThreeSnowOptions, threeSchema } from '../three/options.ts';
import type { Winter } from '../three/winter.ts';
import { RenderHook } from './render-hook.ts';

export type SnowProps = ThreeSnowOptions & {
  /** Gets what `createThreeSnow` resolves to, once it has. */
  ref?: Ref<ThreeSnow | null>;
  /** Called if the snow cannot start or go on, or its device is lost. The scene is still drawn. By default it is `console.error`. */
  onError?: (error: SnowError) => void;
};

/** Priorities of `useFrame`. Objects move at 0. Any higher one turns off React Three Fiber's own rendering. */
const BEFORE_DRAWING = Number.MIN_VALUE;
const DRAWING = 1;
const AFTER_DRAWING = Number.MAX_VALUE;

/** Whether the props caused an error, rather than the device. */
const isFaultOfProps = (error: SnowError): boolean =>
  error.code === 'invalid-option' ||
  (error.code === 'limit' && !(error instanceof OutOfMemory) && !error.cause);

/**
 * The options as JSON, which React can compare between renders. Defaults are filled in, so that removing a prop resets
 * its option. An emitter's defaults depend on `up`, so `set` fills those in.
 */
function optionsJsonOf(props: ThreeSnowOptions): string {
  const all = mergeGroup(threeSchema, defaultsOf(threeSchema), props, '');
  return JSON.stringify({ ...all, emitters: props.emitters ?? [] });
}

/** Makes it winter in the `<Canvas>` that it is in. Its props are the options of `createThreeSnow`, and are live. */
export function Snow({ ref, onError, ...props }: SnowProps): null {
  const store = useStore();
  const gl = useThree((state) => state.gl);
  const scene = useThree((state) => state.scene);
  const invalidate = useThree((state) => state.invalidate);
  const [snow, setSnow] = useState<Winter | null>(null);
  const [wrongProp, setWrongProp] = useState<SnowError>();
  const options = optionsJsonOf(props);
  const latest = useRef({ options, onError });
  const activeHook = useRef<RenderHook | null>(null);

  useEffect(() => {
    latest.current = { options, onError };
  });

  const report = useCallback(
    (error: unknown) => (latest.current.onError ?? console.error)(asSnowError(error)),
    [],
  );
  // A wrong prop is thrown from the next render, for an error boundary to catch.
  const refuse = useCallback(
    (error: SnowError) => {
      if (isFaultOfProps(error)) setWrongProp(error);
      else report(error);
    },
    [report],
  );

  useEffect(() => {
    snow?.set(JSON.parse(options)).then(
      () => invalidate(),
      (error) => {
        const isCurrent = activeHook.current?.winter === snow;
        // A lost device has been reported already.
        if (isCurrent && !snow.loss) refuse(error);
      },
    );
  }, [snow, options, invalidate, refuse]);

  useEffect(() => {
    const hook = new RenderHook(gl, scene, (error) => {
      setSnow(null);
      report(error);
    });
    activeHook.current = hook;
    const isWanted = (): boolean => activeHook.current === hook;
    const start = async (): Promise<void> => {
      const winter = await startWinter(
        gl,
        scene,
        store.getState().camera,
        JSON.parse(latest.current.options),
      );
      if (!isWanted()) return winter.destroy();
      winter.onLoss = report;
      hook.winter = winter;
      setSnow(winter);
    };
    // Strict mode cleans up its first effect at once. Waiting for one microtask avoids making the snow twice.
    Promise.resolve()
      .then(() => (isWanted() ? start() : undefined))
      .catch((error) => {
        if (isWanted()) refuse(error);
      });
    return () => {
      hook.dispose();
      activeHook.current = null;
      setSnow(null);
      invalidate();
    };
  }, [gl, scene, store, invalidate, report, refuse]);

  useImperativeHandle<ThreeSnow | null, ThreeSnow | null>(ref, () => snow, [snow]);
  useFrame(({ camera }, dt) => activeHook.current?.beginFrame(camera, dt), BEFORE_DRAWING);
  useFrame(({ camera }) => {
    if (activeHook.current) activeHook.current.drawUnlessOthersDo();
    else gl.render(scene, camera);
  }, DRAWING);
  useFrame(() => {
    activeHook.current?.endFrame();
    if (activeHook.current?.winter?.isMoving) invalidate();
  }, AFTER_DRAWING);
  if (wrongProp) throw wrongProp;
  return null;
}
