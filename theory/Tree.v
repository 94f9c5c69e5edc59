(** * The transformation tree T(M) (Figure 3) *)

From Coq Require Import Arith Lia List.
Import ListNotations.
From DLAL Require Import Statement Stratified Weight Reduction.

(** N₁ … Nₚ, each with the mark of its application. *)
Definition stack := list (bool * sterm).

Fixpoint plug (t : sterm) (s : stack) : sterm :=
  match s with [] => t | (bang, u) :: s => plug (SApp bang t u) s end.

Definition on_stack (f : sterm -> sterm) : stack -> stack := map (fun '(a, u) => (a, f u)).

Fixpoint head (t : sterm) : sterm := match t with SApp _ t _ => head t | _ => t end.

Lemma head_plug t s : head (plug t s) = head t.
Proof. revert t. induction s as [|[] s IH]; intros; simpl; now rewrite ?IH. Qed.

Lemma head_ren t r : head (ren r t) = ren r (head t).
Proof. now induction t. Qed.

Lemma plug_app t s s' : plug t (s ++ s') = plug (plug t s) s'.
Proof. revert t. induction s as [|[]]; simpl; auto. Qed.

(** Definition 1 *)
Lemma composition t : exists s, t = plug (head t) s.
Proof.
  induction t as [| | |a t [s E] u _|]; try now exists [].
  exists (s ++ [(a, u)]). rewrite plug_app. simpl. congruence.
Qed.

Lemma head_no_app t a u v : head t <> SApp a u v.
Proof. now induction t. Qed.

Lemma ren_plug r t s : ren r (plug t s) = plug (ren r t) (on_stack (ren r) s).
Proof. revert t. induction s as [|[] s IH]; intros; simpl; now rewrite ?IH. Qed.

Lemma sub_plug f t s : sub f (plug t s) = plug (sub f t) (on_stack (sub f) s).
Proof. revert t. induction s as [|[] s IH]; intros; simpl; now rewrite ?IH. Qed.

Lemma red_plug wild t v s : red wild t v -> red wild (plug t s) (plug v s).
Proof. revert t v. induction s as [|[]]; simpl; auto. Qed.

Fixpoint lookup (env : list sterm) (x : nat) : option sterm :=
  match env, x with
  | [], _ => None
  | u :: _, 0 => Some (ren S u)
  | _ :: env, S x => option_map (ren S) (lookup env x)
  end.

(** [sub (unfolding 𝒜) t] is the paper's t^𝒜. *)
Fixpoint unfolding (env : list sterm) : nat -> sterm :=
  match env with [] => SVar | u :: env => sub (unfolding env) u .: unfolding env end.

Notation unfolded env := (sub (unfolding env)).

Lemma unfolded_shift env u t : unfolded (u :: env) (ren S t) = unfolded env t.
Proof. now apply sub_ren. Qed.

Lemma lookup_unfolded env x u : lookup env x = Some u -> unfolded env u = unfolding env x.
Proof.
  revert x u. induction env as [|v env IH]; intros [|x] u; try easy; cbn [lookup].
  - intros [= <-]. apply unfolded_shift.
  - destruct (lookup env x) eqn:E; intros [= <-]. rewrite unfolded_shift. now apply IH.
Qed.

Lemma lookup_none env x : lookup env x = None -> exists y, unfolding env x = SVar y.
Proof.
  revert x. induction env as [|v env IH]; intros [|x]; simpl; eauto; [easy|].
  destruct (lookup env x) eqn:E; [easy | auto].
Qed.

(** An assignment mentions only older ones. *)
Lemma lookup_older env x u :
  lookup env x = Some u -> x < length env /\ forall y, head u = SVar y -> x < y.
Proof.
  revert x u. induction env as [|v env IH]; intros [|x] u; try easy; simpl.
  - intros [= <-]. split; [lia|]. intros y. rewrite head_ren. destruct (head v); intros [= <-]. lia.
  - destruct (lookup env x) as [w|] eqn:E; intros [= <-]. destruct (IH _ _ E) as [? Hy].
    split; [lia|]. intros y. rewrite head_ren. destruct (head w); intros [= <-].
    specialize (Hy _ eq_refl). lia.
Qed.

Lemma unfolded_h env x u s :
  lookup env x = Some u -> unfolded env (plug u s) = unfolded env (plug (SVar x) s).
Proof. intros H. now rewrite !sub_plug, (lookup_unfolded _ _ _ H). Qed.

Lemma unfolded_beta env t u s :
  unfolded (u :: env) (plug t (on_stack (ren S) s)) = unfolded env (plug (sput t u) s).
Proof.
  rewrite !sub_plug, sub_sput, sput_up. f_equal. unfold on_stack. rewrite map_map.
  apply map_ext. intros []. now rewrite unfolded_shift.
Qed.

Lemma unfolded_beta_red wild env a k bang t u s :
  red wild (unfolded env (plug (SApp a (SLam k bang t) u) s))
    (unfolded (u :: env) (plug t (on_stack (ren S) s))).
Proof. rewrite unfolded_beta, !sub_plug, sub_sput. apply red_plug, R_beta. Qed.

(** T(M) from the node (𝒜 | t) is finite, ends in booleans, and stands for at most n transitions
    of K_B on each branch: two for an (if), and one for each other rule and for a leaf. *)
Inductive tree : nat -> list sterm -> sterm -> Prop :=
| T_leaf n env b : tree (S n) env (SBool b)
| T_h n env x u s :
    lookup env x = Some u -> tree n env (plug u s) ->
    tree (S n) env (plug (SVar x) s)
| T_beta n env a k bang t u s :
    tree n (u :: env) (plug t (on_stack (ren S) s)) ->
    tree (S n) env (plug (SApp a (SLam k bang t) u) s)
| T_if n env t u v s :
    tree n env t -> tree n env (plug u s) -> tree n env (plug v s) ->
    tree (S (S n)) env (plug (SIf t u v) s).
