from fiabdesk.cli import main

raise SystemExit(main())
