from polar_flow.cli import main

raise SystemExit(main())
