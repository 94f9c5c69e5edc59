(** * DLAL_B, the machine K_B, and what is proved of them

    To be read beside L. Capdevielle, "A type system for PSPACE derived from light linear logic"
    (DICE 2011). This file has no proof. [Main.v] proves the statements at its end.

    Variables are de Bruijn indices: 0 is bound by the nearest binder. *)

From Coq Require Import Arith List.
Import ListNotations.

(** [x .: f] sends 0 to x, and n + 1 to f n. *)
Definition extend {X} (x : X) (f : nat -> X) (n : nat) : X :=
  match n with 0 => x | S n => f n end.
Infix ".:" := extend (at level 60, right associativity).

(** A renaming, as it is seen under a binder. *)
Definition lift (r : nat -> nat) : nat -> nat := 0 .: fun n => S (r n).

(** ** Types *)

Inductive type :=
| Alpha (a : nat)
| Lolli (A B : type)
| Implies (A B : type)
| Para (A : type)
| All (A : type)
| Bool.

Infix "⊸" := Lolli (at level 55, right associativity).
Infix "⇒" := Implies (at level 55, right associativity).
Notation "§ A" := (Para A) (at level 30, right associativity).

(** §ⁿA *)
Definition paras (n : nat) (A : type) : type := Nat.iter n Para A.

Fixpoint rename_type (r : nat -> nat) (A : type) : type :=
  match A with
  | Alpha a => Alpha (r a)
  | A ⊸ B => rename_type r A ⊸ rename_type r B
  | A ⇒ B => rename_type r A ⇒ rename_type r B
  | § A => § rename_type r A
  | All A => All (rename_type (lift r) A)
  | Bool => Bool
  end.

Fixpoint subst_type (s : nat -> type) (A : type) : type :=
  match A with
  | Alpha a => s a
  | A ⊸ B => subst_type s A ⊸ subst_type s B
  | A ⇒ B => subst_type s A ⇒ subst_type s B
  | § A => § subst_type s A
  | All A => All (subst_type (Alpha 0 .: fun a => rename_type S (s a)) A)
  | Bool => Bool
  end.

(** A[B/α], for the body A of ∀α. A *)
Definition instance (A B : type) : type := subst_type (B .: Alpha) A.

(** ** Terms *)

Inductive term :=
| Var (x : nat)
| F
| T
| Lam (t : term)
| App (t u : term)
| If (t u v : term).

Fixpoint rename (r : nat -> nat) (t : term) : term :=
  match t with
  | Var x => Var (r x)
  | F | T => t
  | Lam t => Lam (rename (lift r) t)
  | App t u => App (rename r t) (rename r u)
  | If t u v => If (rename r t) (rename r u) (rename r v)
  end.

Fixpoint subst (s : nat -> term) (t : term) : term :=
  match t with
  | Var x => s x
  | F | T => t
  | Lam t => Lam (subst (Var 0 .: fun x => rename S (s x)) t)
  | App t u => App (subst s t) (subst s u)
  | If t u v => If (subst s t) (subst s u) (subst s v)
  end.

(** t[u/x], where x is the variable 0 of t *)
Definition put (t u : term) : term := subst (u .: Var) t.

(** |t| *)
Fixpoint size (t : term) : nat :=
  match t with
  | Var _ | F | T => 1
  | Lam t => 1 + size t
  | App t u => 1 + size t + size u
  | If t u v => 1 + size t + size u + size v
  end.

(** The paper's system is [Unrestricted]. The [Sequential] one is not in the paper: it is the part
    in which the condition of an [if] shares no linear variable with the branches. *)
Inductive discipline := Unrestricted | Sequential.

(** The occurrences of x in t. An [if] counts as its largest part or, in the sequential system, as
    its condition plus its larger branch. *)
Fixpoint no_in (mode : discipline) (x : nat) (t : term) : nat :=
  match t with
  | Var y => if y =? x then 1 else 0
  | F | T => 0
  | Lam t => no_in mode (S x) t
  | App t u => no_in mode x t + no_in mode x u
  | If t u v =>
      match mode with
      | Unrestricted => max (no_in mode x t) (max (no_in mode x u) (no_in mode x v))
      | Sequential => no_in mode x t + max (no_in mode x u) (no_in mode x v)
      end
  end.

(** Definition 2: no(x, t) *)
Notation no := (no_in Unrestricted).

(** β and δ, in any context *)
Inductive step : term -> term -> Prop :=
| Beta t u : step (App (Lam t) u) (put t u)
| Delta_T u v : step (If T u v) u
| Delta_F u v : step (If F u v) v
| In_Lam t t' : step t t' -> step (Lam t) (Lam t')
| In_function t t' u : step t t' -> step (App t u) (App t' u)
| In_argument t u u' : step u u' -> step (App t u) (App t u')
| In_condition t t' u v : step t t' -> step (If t u v) (If t' u v)
| In_then t u u' v : step u u' -> step (If t u v) (If t u' v)
| In_else t u v v' : step v v' -> step (If t u v) (If t u v').

Inductive steps : term -> term -> Prop :=
| No_step t : steps t t
| One_more t u v : step t u -> steps u v -> steps t v.

(** ** Contexts

    Γ; Δ is one map, which says of each variable on which side of the semicolon it is. *)

Inductive assumption := Absent | In_Gamma (A : type) | In_Delta (A : type).
Definition context := nat -> assumption.

Definition empty : context := fun _ => Absent.
Definition single (x : nat) (a : assumption) : context := fun y => if y =? x then a else Absent.

(** What Γ₁, Γ₂; Δ₁, Δ₂ says of one variable, which may not be in both. *)
Definition joins (a a1 a2 : assumption) : Prop :=
  a = a1 /\ a2 = Absent \/ a = a2 /\ a1 = Absent.
Definition join (C C1 C2 : context) : Prop := forall x, joins (C x) (C1 x) (C2 x).

(** What Γ; §Δ says of one variable, and what ; Γ, Δ says of it. *)
Inductive door : assumption -> assumption -> Prop :=
| Door_Absent : door Absent Absent
| Door_Gamma A : door (In_Gamma A) (In_Delta A)
| Door_Delta A : door (In_Delta (§ A)) (In_Delta A).

Definition map_type (f : type -> type) (a : assumption) : assumption :=
  match a with
  | Absent => Absent
  | In_Gamma A => In_Gamma (f A)
  | In_Delta A => In_Delta (f A)
  end.

(** The context under a ∀, whose variable it then does not mention. *)
Definition under_all (C : context) : context := fun x => map_type (rename_type S) (C x).

(** No variable of Δ is free both in the condition M₀ and in a branch, M₁ or M₂. *)
Definition unshared (C : context) (M0 M1 M2 : term) : Prop :=
  forall z Z, C z = In_Delta Z -> no z M0 = 0 \/ (no z M1 = 0 /\ no z M2 = 0).

(** ** Figure 1, with (§ e∗)

    [provable mode d C t A] says that C ⊢ t : A has a derivation of depth d (Definition 3). The
    mode is the same throughout a derivation, and only (§ e∗) and (B e) look at it. *)

Inductive provable {mode : discipline} : nat -> context -> term -> type -> Prop :=
| Id x A :
    provable 0 (single x (In_Delta A)) (Var x) A

| Lolli_i d C t A B :
    provable d (In_Delta A .: C) t B ->
    provable d C (Lam t) (A ⊸ B)

| Lolli_e d1 d2 C C1 C2 t u A B :
    provable d1 C1 t (A ⊸ B) -> provable d2 C2 u A -> join C C1 C2 ->
    provable (max d1 d2) C (App t u) B

| Implies_i d C t A B :
    provable d (In_Gamma A .: C) t B ->
    provable d C (Lam t) (A ⇒ B)

| Implies_e d1 d2 C C1 z Z t u A B :
    provable d1 C1 t (A ⇒ B) -> provable d2 (single z (In_Delta Z)) u A ->
    join C C1 (single z (In_Gamma Z)) ->
    provable (max d1 (S d2)) C (App t u) B

(** The form of (⇒ e) in which u has no free variable. *)
| Implies_e_closed d1 d2 C t u A B :
    provable d1 C t (A ⇒ B) -> provable d2 empty u A ->
    provable (max d1 (S d2)) C (App t u) B

| Weak d C C1 C2 t A :
    provable d C1 t A -> join C C1 C2 ->
    provable d C t A

(** x₁ and x₂ are the variables 0 and 1 of the premise. *)
| Cntr d C C1 x t A B :
    provable d (In_Gamma A .: In_Gamma A .: C1) t B -> join C C1 (single x (In_Gamma A)) ->
    provable d C (subst (Var x .: Var x .: Var) t) B

| Para_i d C C1 t A :
    provable d C1 t A -> (forall x, door (C x) (C1 x)) ->
    provable (S d) C t (§ A)

| Para_e d1 d2 C C1 C2 t u A B :
    provable d1 C1 u (§ A) -> provable d2 (In_Delta (§ A) .: C2) t B -> join C C1 C2 ->
    provable (max d1 d2) C (put t u) B

(** Not in the paper: Δ₁ and Δ₂ may share a variable that still occurs at most once. *)
| Para_e_star d1 d2 C C1 C2 t u A B :
    provable d1 C1 u (§ A) -> provable d2 (In_Delta (§ A) .: C2) t B ->
    (forall z,
        joins (C z) (C1 z) (C2 z) \/
        exists Z, C z = In_Delta Z /\ C1 z = C z /\ C2 z = C z /\ no_in mode z (put t u) <= 1) ->
    provable (max d1 d2) C (put t u) B

| All_i d C t A :
    provable d (under_all C) t A ->
    provable d C t (All A)

| All_e d C t A B :
    provable d C t (All A) ->
    provable d C t (instance A B)

| B0_i : provable 0 empty F Bool

| B1_i : provable 0 empty T Bool

| B_e d0 d1 d2 C M0 M1 M2 n A :
    provable d0 C M0 (paras n Bool) -> provable d1 C M1 A -> provable d2 C M2 A ->
    (mode = Sequential -> unshared C M0 M1 M2) ->
    provable (max d0 (max d1 d2)) C (If M0 M1 M2) A.

(** From here on [provable] is given its mode, and a rule still infers it. *)
Arguments provable : clear implicits.

Notation typing := (provable Unrestricted).
Notation sequential_typing := (provable Sequential).

(** Definition 12, with the depth of the derivation. *)
Definition program (d : nat) (M : term) : Prop := exists n, typing d empty M (paras n Bool).

Definition sequential_program (d : nat) (M : term) : Prop :=
  exists n, sequential_typing d empty M (paras n Bool).

(** ** The machine K_B *)

(** Definition 13: 𝒜, newest assignment first. The variable 0 is the one assigned last, so it is
    fresh, and each assignment moves the others up by one. *)
Definition assignments := list term.

Fixpoint assigned (As : assignments) (x : nat) : option term :=
  match As, x with
  | [], _ => None
  | N :: _, 0 => Some (rename S N)
  | _ :: As, S x => option_map (rename S) (assigned As x)
  end.

(** Definition 14. [true] stands for yes, and [false] for no. *)
Inductive configuration :=
| Rejecting
| Accepting
| Existential (As : assignments) (b : bool) (t : term)
| Universal (As : assignments) (a : bool) (t : term) (b : bool) (u : term).

(** N N₁ … Nₚ *)
Definition apply (N : term) (Ns : list term) : term := fold_left App Ns N.

(** Figure 2, for ⟦(∃) 𝒜 | {b; N N₁ … Nₚ}⟧. A transition marked 1/2 has one successor. *)
Fixpoint transitions (As : assignments) (b : bool) (N : term) (Ns : list term) :=
  match N, Ns with
  | App N N1, _ => (* on to the canonical composition *)
      transitions As b N (N1 :: Ns)
  | Lam N, N1 :: Ns => (* (β) *)
      [Existential (N1 :: As) b (apply N (map (rename S) Ns))]
  | Var x, _ => (* (h) *)
      match assigned As x with Some N => [Existential As b (apply N Ns)] | None => [] end
  | If M0 M1 M2, _ => (* (if) *)
      [Universal As true M0 b (apply M1 Ns); Universal As false M0 b (apply M2 Ns)]
  | T, [] => [if b then Accepting else Rejecting]
  | F, [] => [if b then Rejecting else Accepting]
  | _, _ => []
  end.

Definition successors (c : configuration) : list configuration :=
  match c with
  | Existential As b t => transitions As b t []
  | Universal As a t b u => (* (if') *) [Existential As a t; Existential As b u]
  | Accepting | Rejecting => []
  end.

(** Definition 15 *)
Definition initial (M : term) : configuration := Existential [] true M.

(** Definition 16: acceptance, as for an alternating Turing machine. *)
Inductive accepts : configuration -> Prop :=
| At_once : accepts Accepting
| By_one As b t c :
    In c (successors (Existential As b t)) -> accepts c ->
    accepts (Existential As b t)
| By_all As a t b u :
    (forall c, In c (successors (Universal As a t b u)) -> accepts c) ->
    accepts (Universal As a t b u).

(** Some branch of the computation from c has n transitions or more. *)
Inductive branch : configuration -> nat -> Prop :=
| Stay c : branch c 0
| Go c c' n : In c' (successors c) -> branch c' n -> branch c (S n).

(** K_B's time on M is the number of transitions on its longest branch. *)
Definition time_at_most (M : term) (bound : nat) : Prop :=
  forall n, branch (initial M) n -> n <= bound.
Definition time (M : term) (n : nat) : Prop := branch (initial M) n /\ time_at_most M n.

(** ** The sequential machine

    Not in the paper. It is Krivine's machine, with a frame for each [if] that waits for the value
    of its condition. *)

(** A term, with a closure for each of its variables: x stands for entry x of the environment. *)
Inductive closure := Closure (t : term) (env : list closure).

Inductive frame := Argument (u : closure) | Branches (u v : closure).

(** The closure that is being run, and the stack, top first. *)
Definition state : Type := closure * list frame.

Definition start (M : term) : state := (Closure M [], []).

(** A transition costs 1 if it is a step, β or δ, and 0 if it is a push or a look-up. *)
Inductive outcome := Transition (cost : nat) (s : state) | Halt (b : bool) | Stuck.

Definition next (s : state) : outcome :=
  let '(Closure t env, stack) := s in
  match t, stack with
  | App t u, _ => (* push *)
      Transition 0 (Closure t env, Argument (Closure u env) :: stack)
  | If t u v, _ => (* push *)
      Transition 0 (Closure t env, Branches (Closure u env) (Closure v env) :: stack)
  | Var x, _ => (* look-up *)
      match nth_error env x with Some u => Transition 0 (u, stack) | None => Stuck end
  | Lam t, Argument u :: stack => (* β *) Transition 1 (Closure t (u :: env), stack)
  | T, Branches u _ :: stack => (* δ *) Transition 1 (u, stack)
  | F, Branches _ v :: stack => (* δ *) Transition 1 (v, stack)
  | T, [] => Halt true
  | F, [] => Halt false
  | _, _ => Stuck
  end.

(** [Some (b, n)] if the machine halts with b after at most [limit] transitions of any kind, of
    which n are steps. *)
Fixpoint run (limit : nat) (s : state) : option (bool * nat) :=
  match next s, limit with
  | Halt b, _ => Some (b, 0)
  | Transition cost s, S limit =>
      match run limit s with Some (b, n) => Some (b, cost + n) | None => None end
  | _, _ => None
  end.

(** The machine halts on M with the boolean that M reduces to. The bound holds of its n steps, and
    even of all its transitions. *)
Definition sequential_time_at_most (M : term) (bound : nat) : Prop :=
  exists b n, run bound (start M) = Some (b, n) /\ n <= bound /\ steps M (if b then T else F).

(** ** Words as results

    The paper ends on the conjecture that the terms of type W ⇒ §ⁿW are FPSPACE. *)

(** W = ∀α. (α ⊸ α) ⇒ (α ⊸ α) ⇒ §(α ⊸ α) *)
Definition W : type := let A := Alpha 0 ⊸ Alpha 0 in All (A ⇒ A ⇒ § A).

(** For w = 101, f₁ (f₀ (f₁ x)). [false] stands for the letter 0, and [true] for 1. *)
Fixpoint spell (f0 f1 x : term) (w : list bool) : term :=
  match w with
  | [] => x
  | b :: w => App (if b then f1 else f0) (spell f0 f1 x w)
  end.

(** The Church word: λf₀ f₁ x. f₁ (f₀ (f₁ x)) *)
Definition word (w : list bool) : term := Lam (Lam (Lam (spell (Var 2) (Var 1) (Var 0) w))).

(** t reduces to the word w. There is no rule η, so the words 0 and 1 each have a second normal
    form of type W: λf₀ f₁. f₀ and λf₀ f₁. f₁. *)
Inductive yields (t : term) : list bool -> Prop :=
| Church w : steps t (word w) -> yields t w
| Eta_short (b : bool) : steps t (Lam (Lam (if b then Var 0 else Var 1))) -> yields t [b].

(** λp k. k f (p (λy. y)), for a variable f. It holds the letter f apart from those after it. *)
Definition keep (f : nat) : term :=
  Lam (Lam (apply (Var 0) [Var (2 + f); App (Var 1) (Lam (Var 0))])).

(** λw f₀ f₁ x. w (keep f₀) (keep f₁) (λk. x) (λf y. y), which is w without its first letter. *)
Definition rest : term :=
  Lam (Lam (Lam (Lam (apply (Var 3) [keep 2; keep 1; Lam (Var 1); Lam (Lam (Var 0))])))).

(** rest (… (rest t)), i times *)
Definition drop (i : nat) (t : term) : term := Nat.iter i (App rest) t.

Definition truth (b : bool) : term := if b then T else F.

(** λw. w (λy. b₀) (λy. b₁) F, which is b₀ if w starts with 0, b₁ if with 1, and F if w is empty. *)
Definition peek (b0 b1 : bool) : term := Lam (apply (Var 0) [Lam (truth b0); Lam (truth b1); F]).

(** Letters are counted from the left, and from 0. *)
Definition has_letter (i : nat) (t : term) : term := App (peek true true) (drop i t).
Definition letter (i : nat) (t : term) : term := App (peek false true) (drop i t).

(** ** The theorems *)

(** Lemma 1, third part *)
Definition Linearity : Prop :=
  forall d C t A x B, typing d C t A -> C x = In_Delta B -> no x t <= 1.

(** Theorem 1, for β and δ *)
Definition Subject_reduction : Prop :=
  forall d C t v A, typing d C t A -> step t v -> exists d', d' <= d /\ typing d' C v A.

(** Theorem 6 *)
Definition KB_correctness : Prop :=
  forall d M, program d M -> (accepts (initial M) <-> steps M T).

(** Theorem 5 *)
Definition KB_time : Prop :=
  forall d M, program d M -> 2 <= size M -> time_at_most M (size M ^ 3 ^ (d + 3)).

(** Not in the paper: a sequential program takes polynomial time on one processor. *)
Definition Sequential_time : Prop :=
  forall d M,
    sequential_program d M -> 2 <= size M -> sequential_time_at_most M (size M ^ 3 ^ (d + 3)).

(** Steps are a fair measure of time: for any term, n of them take at most |M|·(n + 1)²
    transitions. *)
Definition Sequential_overhead : Prop :=
  forall M limit b n,
    run limit (start M) = Some (b, n) -> run (size M * (n + 1) ^ 2) (start M) = Some (b, n).

(** Toward the conjecture: a word that is a result is polynomially long. *)
Definition Word_length : Prop :=
  forall d n t w, typing d empty t (paras n W) -> yields t w -> length w <= size t ^ 3 ^ (d + 3).

(** Programs of the same depth as t say whether w has an ith letter, and whether that is 1. *)
Definition Word_letters : Prop :=
  forall d n t w i, typing d empty t (paras n W) -> yields t w ->
    let says M b := program d M /\ size M = size t + 35 * i + 11 /\ steps M (truth b) in
    says (has_letter i t) (i <? length w) /\ says (letter i t) (nth i w false).
