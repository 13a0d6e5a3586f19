// What Dash puts on the window.

interface Window {
  dash_clientside: {
    set_props(id: string, props: object): void;
  };
  dash_component_api: { getLayout(id: string): { props: Record<string, any> } };
  Plotly: { toImage(figure: unknown, options: object): Promise<string> };
  dash_stores: { subscribe(listener: () => void): void }[];
}
