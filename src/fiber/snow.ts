import { useFrame, useStore, useThree } from '@react-three/fiber';
import { type Ref, useCallback, useEffect, useImperativeHandle, useRef, useState } from 'react';
import { asSnowError, OutOfMemory, type SnowError } from '../core/error.ts';
import { defaultsOf, mergeGroup } from '../core/options/merge.ts';
import type { ThreeSnow } from '../three/api.ts';
import { startWinter } from '../three/create.ts';
import { type ThreeSnowOptions, threeSchema } from '../three/options.ts';
import type { Winter } from '../three/winter.ts';
import { Guest } from './guest.ts';

export type SnowProps = ThreeSnowOptions & {
  /** Gets what `createThreeSnow` resolves to, once it has. */
  ref?: Ref<ThreeSnow | null>;
  /** Hears if the snow cannot start or go on, or its device is lost. The scene is still drawn. By default the console hears. */
  onError?: (error: SnowError) => void;
};

/** Priorities of `useFrame`. Things move at 0, and above that React Three Fiber leaves the drawing to its users. */
const BEFORE_DRAWING = Number.MIN_VALUE;
const DRAWING = 1;
const AFTER_DRAWING = Number.MAX_VALUE;

/** As opposed to the device's fault. */
const isFaultOfProps = (error: SnowError): boolean =>
  error.code === 'invalid-option' ||
  (error.code === 'limit' && !(error instanceof OutOfMemory) && !error.cause);

/** It has every default, so that a prop which is taken away is undone. Those of an emitter depend on `up`, and come later. */
function optionsOf(props: ThreeSnowOptions): string {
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
  const options = optionsOf(props);
  const latest = useRef({ options, onError });
  const guest = useRef<Guest | null>(null);

  useEffect(() => {
    latest.current = { options, onError };
  });

  const report = useCallback(
    (error: unknown) => (latest.current.onError ?? console.error)(asSnowError(error)),
    [],
  );
  const refuse = useCallback(
    (error: SnowError) => (isFaultOfProps(error) ? setWrongProp(error) : report(error)),
    [report],
  );

  useEffect(() => {
    // A lost device has been reported already.
    const isNews = (): boolean => guest.current?.winter === snow && !snow?.loss;
    snow?.set(JSON.parse(options)).then(
      () => invalidate(),
      (error) => isNews() && refuse(error),
    );
  }, [snow, options, invalidate, refuse]);

  useEffect(() => {
    const own = new Guest(gl, scene, (error) => {
      setSnow(null);
      report(error);
    });
    guest.current = own;
    const isWanted = (): boolean => guest.current === own;
    const start = async (): Promise<void> => {
      const winter = await startWinter(
        gl,
        scene,
        store.getState().camera,
        JSON.parse(latest.current.options),
      );
      if (!isWanted()) return winter.destroy();
      winter.onLoss = report;
      own.winter = winter;
      setSnow(winter);
    };
    // Strict mode undoes its first effect at once, and so short a wait spares making the snow twice.
    Promise.resolve()
      .then(() => (isWanted() ? start() : undefined))
      .catch((error) => isWanted() && refuse(error));
    return () => {
      own.leave();
      guest.current = null;
      setSnow(null);
      invalidate();
    };
  }, [gl, scene, store, invalidate, report, refuse]);

  useImperativeHandle<ThreeSnow | null, ThreeSnow | null>(ref, () => snow, [snow]);
  useFrame(({ camera }, dt) => guest.current?.beginFrame(camera, dt), BEFORE_DRAWING);
  useFrame(
    ({ camera }) => (guest.current ? guest.current.drawUnlessOthersDo() : gl.render(scene, camera)),
    DRAWING,
  );
  useFrame(() => {
    guest.current?.endFrame();
    if (guest.current?.winter?.isMoving) invalidate();
  }, AFTER_DRAWING);
  if (wrongProp) throw wrongProp;
  return null;
}
