import { Component, Suspense, type ComponentType, type ReactNode } from "react";
import { messageOf } from "../../../sim/base/errors.ts";
import { Button, Notice, toast } from "../../ui/index.ts";

interface SlotProps {
  children: ReactNode;
  /** While a lazy component loads. */
  loading?: ReactNode;
  /** For a place with no room for a message: a fault goes to a toast. */
  quiet?: boolean;
}

/** Keeps one part's loading, or its fault, from taking the rest of the window with it. */
export class Slot extends Component<SlotProps, { fault: string | null }> {
  override state: { fault: string | null } = { fault: null };

  static getDerivedStateFromError(error: unknown) {
    return { fault: messageOf(error) };
  }

  override componentDidCatch(error: unknown) {
    const action = { label: "Reload", run: () => location.reload() };
    if (this.props.quiet)
      toast(`A part of the window stopped working: ${messageOf(error)}`, { severity: "error", action });
  }

  override render() {
    const { children, loading, quiet } = this.props;
    if (this.state.fault === null) return <Suspense fallback={loading}>{children}</Suspense>;
    if (quiet) return null;
    return (
      <div className="padded">
        <Notice severity="error">
          <div className="stack">
            <strong>This part of the window stopped working. Your project is safe.</strong>
            <small>{this.state.fault}</small>
            <div className="row">
              <Button size="small" onClick={() => this.setState({ fault: null })}>
                Try again
              </Button>
              <Button size="small" onClick={() => location.reload()}>
                Reload
              </Button>
            </div>
          </div>
        </Notice>
      </div>
    );
  }
}

export function Mounted({ components }: { components: ComponentType[] }) {
  return components.map((Component, i) => (
    <Slot key={i} quiet>
      <Component />
    </Slot>
  ));
}
